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

// Gaussian elimination on every column at once, so that no division waits for another. They are rows meanwhile.
mat solve_sylvester(const Tridiagonal& A, const vec& b, mat C) {
  A.rotate_back(C);
  mat Z = C.t(), factors(arma::size(Z), arma::fill::none);
  const uword n = Z.n_cols;
  for (uword i = 0; i < n; ++i) {
    const double own = A.scale * A.diagonal[i], link = i + 1 < n ? A.scale * A.off_diagonal[i] : 0;
    const double above = i > 0 ? A.scale * A.off_diagonal[i - 1] : 0;
    for (uword j = 0; j < Z.n_rows; ++j) {
      const double inverse_pivot = 1 / (own + b[j] - (i > 0 ? above * factors.at(j, i - 1) : 0));
      Z.at(j, i) = (Z.at(j, i) - (i > 0 ? above * Z.at(j, i - 1) : 0)) * inverse_pivot;
      factors.at(j, i) = link * inverse_pivot;
    }
  }
  for (uword k = Z.n_elem - Z.n_rows; k-- > 0;) Z[k] -= factors[k] * Z[k + Z.n_rows];
  C = Z.t();
  A.rotate(C);
  return C;
}

}  // namespace subspace
