#include "linalg/lu.hpp"

#include "linalg/lapack.hpp"

namespace subspace {

Lu::Lu(mat A) : factors_(std::move(A)), exchanges_(factors_.n_rows) {
  require_finite(factors_);
  int n = rows_of(factors_), info = 0;
  arma::lapack::getrf(&n, &n, factors_.memptr(), &n, exchanges_.data(), &info);
  // A pivot is lost if it is no larger than the rounding error of the terms that were subtracted to form it.
  for (uword j = 0; j < factors_.n_cols; ++j) {
    double subtracted = 0;
    for (uword i = 0; i < j; ++i) subtracted += std::abs(factors_.at(j, i) * factors_.at(i, j));
    singular_ = singular_ || std::abs(factors_.at(j, j)) <= 4 * kEpsilon * subtracted;
  }
}

void Lu::solve(mat& B) const {
  if (singular_) fail_numerically("The matrix is singular, so the system has no unique solution.");
  if (B.n_rows != factors_.n_rows) fail_internally("An LU solve got the wrong size.");
  char plain = 'N';
  int n = rows_of(factors_), columns = cols_of(B), info = 0;
  arma::lapack::getrs(&plain, &n, &columns, const_cast<double*>(factors_.memptr()), &n,
                      const_cast<int*>(exchanges_.data()), B.memptr(), &n, &info);
}

mat Lu::lower() const {
  mat result = arma::trimatl(factors_);
  result.diag().ones();
  return result;
}

uvec Lu::permutation() const {
  uvec order = arma::regspace<uvec>(0, factors_.n_rows - 1);
  for (uword i = 0; i < order.n_elem; ++i) std::swap(order[i], order[exchanges_[i] - 1]);
  return order;
}

}  // namespace subspace
