#include "core/memo.hpp"

#include <cstring>
#include <list>

#include "core/operations.hpp"

namespace subspace {
namespace {

struct MemoEntry {
  Memo what;
  mat A, B, result;

  double doubles() const { return static_cast<double>(A.n_elem) + B.n_elem + result.n_elem; }
};

struct MemoStore {
  double capacity;               // in doubles
  std::list<MemoEntry> entries;  // the last one used comes first

  void trim() {
    constexpr size_t kMostEntries = 8;
    double held = 0;
    size_t kept = 0;
    entries.remove_if(
        [&](const MemoEntry& entry) { return (held += entry.doubles()) > capacity || ++kept > kMostEntries; });
  }
};

thread_local MemoStore* memo_store = nullptr;

bool identical(const mat& A, const mat& B) {
  return arma::size(A) == arma::size(B) &&
         (A.is_empty() || std::memcmp(A.memptr(), B.memptr(), sizeof(double) * A.n_elem) == 0);
}

}  // namespace

bool is_remembering() { return memo_store != nullptr; }

mat remembered(Memo what, const mat& A, const mat& B, const std::function<mat()>& compute) {
  if (!is_remembering()) return compute();
  auto& entries = memo_store->entries;
  for (auto entry = entries.begin(); entry != entries.end(); ++entry) {
    if (entry->what != what || !identical(entry->A, A) || !identical(entry->B, B)) continue;
    entries.splice(entries.begin(), entries, entry);
    return entry->result;
  }
  mat result = compute();
  if (static_cast<double>(A.n_elem) + B.n_elem + result.n_elem > memo_store->capacity) return result;
  entries.push_front({what, A, B, result});
  memo_store->trim();
  return result;
}

SUBSPACE_OPERATION(openMemo)(const Arguments& in, Results&) {
  if (!is_remembering()) memo_store = new MemoStore{in.number("doubles"), {}};
}

SUBSPACE_OPERATION(closeMemo)(const Arguments&, Results&) { delete std::exchange(memo_store, nullptr); }

}  // namespace subspace
