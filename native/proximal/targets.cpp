#include "proximal/targets.hpp"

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
  std::vector<double> shortfalls;
  for (uword i = 0; i < T.n_cols; ++i) {
    const double own = T.at(classes.of(i), i);
    shortfalls.clear();
    for (uword j = 0; j < T.n_rows; ++j) {
      const double shortfall = T.at(j, i) + 1 - own;
      if (shortfall > 0 && j != classes.of(i)) shortfalls.push_back(shortfall);
    }
    // The own entry rises by as much as the violators fall in all. Violators join, worst first, while that helps.
    std::sort(shortfalls.begin(), shortfalls.end(), std::greater<>());
    double lift = 0, total = 0, sharers = 1;
    for (const double shortfall : shortfalls) {
      if (shortfall <= lift) break;
      total += shortfall;
      lift = total / ++sharers;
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
