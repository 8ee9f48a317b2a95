#include "linalg/qr.hpp"

#include "linalg/lapack.hpp"

namespace subspace {

Qr qr(mat A) {
  if (A.is_empty()) return {mat(A.n_rows, 0), mat(0, A.n_cols)};
  require_finite(A);
  int rows = rows_of(A), cols = cols_of(A), rank = std::min(rows, cols), info = 0;
  vec reflectors(rank, arma::fill::none);
  with_workspace([&](double* work, int* size) {
    arma::lapack::geqrf(&rows, &cols, A.memptr(), &rows, reflectors.memptr(), work, size, &info);
  });
  mat R(rank, cols, arma::fill::zeros);
  for (int j = 0; j < cols; ++j) std::copy_n(A.colptr(j), std::min(j + 1, rank), R.colptr(j));
  A.resize(rows, rank);
  with_workspace([&](double* work, int* size) {
    arma::lapack::orgqr(&rows, &rank, &rank, A.memptr(), &rows, reflectors.memptr(), work, size, &info);
  });
  for (int j = 0; j < rank; ++j) {
    if (R.at(j, j) >= 0) continue;
    R.row(j) *= -1;
    A.col(j) *= -1;
  }
  return {std::move(A), std::move(R)};
}

mat complete_basis(const mat& basis, uword count) {
  if (count <= basis.n_cols) return basis;
  // Householder's Q is orthonormal whatever the rank of its input, so columns of zeros come back as the complement.
  return qr(arma::resize(basis, basis.n_rows, count)).Q;
}

}  // namespace subspace
