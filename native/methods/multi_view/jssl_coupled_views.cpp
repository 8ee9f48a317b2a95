#include "methods/multi_view/jssl_coupled_views.hpp"

#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

FactoredGram::FactoredGram(mat factor, double columns) : Z_(std::move(factor)) {
  const double n = Z_.n_rows, rank = Z_.n_cols;
  if (n * (rank / 2 + columns) < 2 * rank * columns) row_gram(Z_, whole_);
}

void FactoredGram::multiply(const mat& X, mat& product) const {
  if (whole_.is_empty()) {
    product = Z_ * mat(Z_.t() * X);
  } else {
    product = whole_ * X;
  }
}

mat FactoredGram::whole() const { return whole_.is_empty() ? row_gram(Z_) : whole_; }

mat damped_factor(const mat& Z, double shift, double scale) {
  mat damped = Z;
  const vec eigenvalues = squared_column_norms(Z);
  for (uword j = 0; j < Z.n_cols; ++j) damped.col(j) *= std::sqrt(scale / (eigenvalues[j] + shift));
  return damped;
}

CoupledViews::CoupledViews(const PerView& factors, double tau, double shift, double columns)
    : tau_(tau), alpha_(tau + shift) {
  for (const mat& Z : factors) damped_.emplace_back(damped_factor(Z, alpha_, 1), 2 * columns);
  // Written as a sum of positive terms, I − τ·mean(Pₖ) keeps its digits however large τ is.
  mat sum(factors[0].n_rows, factors[0].n_rows, arma::fill::zeros);
  if (tau > 0) {
    for (const FactoredGram& view : damped_) sum += view.whole();
  }
  sum *= tau / alpha_ / static_cast<double>(factors.size());
  consensus_.factor(sum, shift / alpha_);
}

void CoupledViews::solve_alone(size_t view, mat& R) {
  damped_[view].multiply(R, product_);
  R -= product_;
  R *= 1 / alpha_;
}

const mat& CoupledViews::couple(PerView& C) {
  mean_ = C[0];
  for (size_t k = 1; k < C.size(); ++k) mean_ += C[k];
  mean_ /= static_cast<double>(C.size());
  if (tau_ == 0) return mean_;
  consensus_.solve(mean_);
  for (size_t k = 0; k < C.size(); ++k) {
    damped_[k].multiply(mean_, product_);
    C[k] += (tau_ / alpha_) * (mean_ - product_);
  }
  return mean_;
}

}  // namespace subspace
