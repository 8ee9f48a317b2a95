#include "linalg/ridge.hpp"

#include "linalg/eigen.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

Ridge::Ridge(mat X, double penalty) : X_(std::move(X)), penalty_(penalty) {
  mat gram = smaller_gram(X_);
  // A pivot far below its diagonal entry is mostly rounding error.
  if (factor_.try_factor(gram, penalty) && arma::all(factor_.pivots() > 1e-11 * gram.diag())) return;
  truncated_ = true;
  factor_ = {};
  Eigen range = positive_eigen(std::move(gram), 1e-13);
  range.vectors.each_row() /= arma::sqrt(range.values + penalty).t();
  row_gram(range.vectors, inverse_);
}

void Ridge::expect_many_solves() {
  if (!inverse_.is_empty()) return;
  inverse_ = factor_.inverse();
  factor_ = {};
}

void Ridge::solve_for_coefficients(const mat& T, mat& coefficients) const {
  if (inverse_.is_empty()) {
    coefficients = is_wide(X_) ? T : mat(T * X_.t());
    factor_.solve_from_right(coefficients);
  } else if (is_wide(X_)) {
    coefficients = T * inverse_;
  } else {
    coefficients = mat(T * X_.t()) * inverse_;
  }
}

void Ridge::solve(const mat& T, Fit& fit) const {
  solve_for_coefficients(T, fit.coefficients);
  if (!is_wide(X_)) {
    fit.outputs = fit.coefficients * X_;
  } else if (truncated_) {
    fit.outputs = weights(fit).t() * X_;
  } else {
    fit.outputs = T - penalty_ * fit.coefficients;  // from A(XᵀX + penalty·I) = T
  }
}

mat Ridge::solve_for_weights(const mat& T) const {
  mat coefficients;
  solve_for_coefficients(T, coefficients);
  return weights_from(coefficients);
}

mat Ridge::weights_from(const mat& coefficients) const {
  return is_wide(X_) ? mat(X_ * coefficients.t()) : mat(coefficients.t());
}

double Ridge::squared_weight_norm(const Fit& fit) const {
  return is_wide(X_) ? std::abs(arma::dot(fit.coefficients, fit.outputs)) : squared_norm(fit.coefficients);
}

double Ridge::squared_weight_change(const Fit& a, const Fit& b) const {
  if (!is_wide(X_)) return squared_distance(a.coefficients, b.coefficients);
  return std::abs(arma::accu((a.coefficients - b.coefficients) % (a.outputs - b.outputs)));
}

}  // namespace subspace
