#include "proximal/simplex.hpp"

#include "core/operations.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

// v ← max(v − θ, 0), with θ found by Newton's method from `theta`. Returns θ.
SUBSPACE_VECTORIZED double cut_to_unit_sum(double* v, uword size, double theta) {
  // With the largest entry at 0, θ lies in [−1, 0), and huge entries cannot absorb it.
  const double largest = *std::max_element(v, v + size);
  for (uword i = 0; i < size; ++i) v[i] -= largest;

  // The sum is piecewise linear in θ, so a step that keeps the same entries was exact.
  double kept = 0;
  for (uword pass = 0; pass < size + 2; ++pass) {
    const double count = sum_of(size, [=](size_t i) { return v[i] > theta ? 1.0 : 0.0; });
    if (count == kept || (pass > 1 && count > kept)) break;  // after the first step, only rounding adds any
    kept = count;
    const double total = sum_of(size, [=](size_t i) { return v[i] > theta ? v[i] : 0.0; });
    theta = std::max((total - 1) / count, -1.0);
  }
  for (uword i = 0; i < size; ++i) v[i] = std::max(v[i] - theta, 0.0);
  return theta;
}

}  // namespace

void SimplexProjection::operator()(mat& A) {
  if (thresholds_.n_elem != A.n_cols) {
    thresholds_.set_size(A.n_cols);
    thresholds_.fill(-1);
  }
  for (uword j = 0; j < A.n_cols; ++j) thresholds_[j] = cut_to_unit_sum(A.colptr(j), A.n_rows, thresholds_[j]);
}

// For tests: the projection on its own, started from the thresholds of "before".
SUBSPACE_OPERATION(projectOnSimplex)(const Arguments& in, Results& out) {
  SimplexProjection project;
  mat before = in.matrix("before"), A = in.matrix("A");
  project(before);
  project(A);
  out.matrix("A", A);
}

}  // namespace subspace
