#include "linalg/sylvester.hpp"

namespace subspace {

mat solve_sylvester(const Eigen& A, const Eigen& B, const mat& C) {
  return solve_sylvester(A, B.values, C * B.vectors) * B.vectors.t();
}

mat solve_sylvester(const Eigen& A, const vec& b, const mat& C) {
  mat rotated = A.vectors.t() * C;
  for (uword j = 0; j < rotated.n_cols; ++j) {
    for (uword i = 0; i < rotated.n_rows; ++i) rotated.at(i, j) /= A.values[i] + b[j];
  }
  return A.vectors * rotated;
}

}  // namespace subspace
