#include "proximal/targets.hpp"

#include <numeric>
#include <utility>

#include "core/operations.hpp"

namespace subspace {
namespace {

// Sets the sample's own entry, and caps the others.
void set_target(double* target, uword size, uword own_class, double own_value, double cap) {
#pragma omp simd
  for (size_t j = 0; j < size; ++j) target[j] = std::min(target[j], cap);
  target[own_class] = own_value;
}

}  // namespace

void drag_targets(mat& T, const Classes& classes) {
  for (uword i = 0; i < T.n_cols; ++i) {
    set_target(T.colptr(i), T.n_rows, classes.of(i), std::max(T.at(classes.of(i), i), 1.0), 0);
  }
}

void enforce_margins(mat& T, const Classes& classes) {
  std::vector<double> shortfalls(T.n_rows);
  for (uword i = 0; i < T.n_cols; ++i) {
    const double own = T.at(classes.of(i), i);
    for (uword j = 0; j < T.n_rows; ++j) shortfalls[j] = T.at(j, i) + 1 - own;
    shortfalls[classes.of(i)] = 0;
    // The own entry rises by as much as the violators fall in all. Those that the rise alone satisfies drop out.
    double lift = 0;
    for (size_t violators = T.n_rows, before = 0; violators != before;) {
      before = std::exchange(violators, 0);
      for (size_t j = 0; j < before; ++j) {
        const double shortfall = shortfalls[violators] = shortfalls[j];
        violators += shortfall > lift ? 1 : 0;
      }
      const double total = std::accumulate(shortfalls.data(), shortfalls.data() + violators, 0.0);
      lift = std::max(lift, total / static_cast<double>(violators + 1));
    }
    set_target(T.colptr(i), T.n_rows, classes.of(i), own + lift, own + lift - 1);
  }
}

// For tests: the rules on their own.
SUBSPACE_OPERATION(relaxTargets)(const Arguments& in, Results& out) {
  mat T = in.matrix("outputs");
  (in.text("rule") == "margin" ? enforce_margins : drag_targets)(T, Classes(in.indices("labels")));
  out.matrix("targets", T);
}

}  // namespace subspace
