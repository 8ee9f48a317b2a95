#include "proximal/shrinkage.hpp"

#include "core/operations.hpp"
#include "proximal/singular_values.hpp"

namespace subspace {

SUBSPACE_VECTORIZED void shrink_entries(mat& A, double threshold) {
  double* x = A.memptr();
#pragma omp simd
  for (size_t i = 0; i < A.n_elem; ++i) x[i] -= std::min(std::max(x[i], -threshold), threshold);
}

void shrink_columns(mat& A, double threshold) {
  for (uword j = 0; j < A.n_cols; ++j) {
    const double length = arma::norm(A.unsafe_col(j));
    A.col(j) *= length > threshold ? 1 - threshold / length : 0;
  }
}

SUBSPACE_OPERATION(shrink)(const Arguments& in, Results& out) {
  mat A = in.matrix("A");
  const double threshold = in.number("threshold");
  const std::string part = in.text("part");
  if (part == "entries") shrink_entries(A, threshold);
  if (part == "rows") shrink_columns(A, threshold);
  if (part == "singularValues") SingularValueShrinkage(in.number_or("accuracy", 1e-11))(A, threshold);
  out.matrix("Z", A);
}

}  // namespace subspace
