#include "core/parallel.hpp"

#ifdef __EMSCRIPTEN__

void subspace::in_parallel(uword count, double /*cost*/, const RangeWork& work) { work(0, count); }
void subspace::in_new_threads(uword count, const RangeWork& work) { work(0, count); }

#else

#include <thread>

extern "C" {
int openblas_get_num_threads();
int gotoblas_pthread(int threads, void* function, void* arguments, int stride);
}

namespace subspace {

int thread_count() { return openblas_get_num_threads(); }

namespace {

// Less than this is not worth moving to the cache of another core.
constexpr double kLeastShare = 2.5e5;

thread_local bool is_sharing = false;

struct Share {
  const RangeWork* work;
  uword first, end;
  std::exception_ptr failure;
};

void do_share(Share* share) {
  is_sharing = true;
  try {
    (*share->work)(share->first, share->end);
  } catch (...) {
    share->failure = std::current_exception();
  }
  is_sharing = false;
}

void share_out(uword count, double most_shares, const RangeWork& work, void (*run)(std::vector<Share>&)) {
  const double threads = is_sharing || most_shares < 2 ? 1 : thread_count();
  const auto parts = static_cast<size_t>(std::min({threads, most_shares, static_cast<double>(count)}));
  if (parts < 2) return work(0, count);
  std::vector<Share> shares;
  for (size_t i = 0; i < parts; ++i) {
    shares.push_back({&work, static_cast<uword>(count * i / parts), static_cast<uword>(count * (i + 1) / parts), {}});
  }
  run(shares);
  for (const Share& share : shares) {
    if (share.failure) std::rethrow_exception(share.failure);
  }
}

}  // namespace

void in_parallel(uword count, double cost, const RangeWork& work) {
  share_out(count, count * cost / kLeastShare, work, [](std::vector<Share>& shares) {
    gotoblas_pthread(static_cast<int>(shares.size()), reinterpret_cast<void*>(do_share), shares.data(), sizeof(Share));
  });
}

void in_new_threads(uword count, const RangeWork& work) {
  share_out(count, count / 4.0, work, [](std::vector<Share>& shares) {
    std::vector<std::thread> threads;
    threads.reserve(shares.size());
    for (size_t i = 1; i < shares.size(); ++i) {
      try {
        threads.emplace_back(do_share, &shares[i]);
      } catch (const std::exception&) {  // no thread could be had
        do_share(&shares[i]);
      }
    }
    do_share(shares.data());
    for (std::thread& thread : threads) thread.join();
  });
}

}  // namespace subspace

#endif
