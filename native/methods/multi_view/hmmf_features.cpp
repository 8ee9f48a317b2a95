#include "methods/multi_view/hmmf_features.hpp"

#include "core/error.hpp"
#include "linalg/vectors.hpp"
#include "statistics/reduction.hpp"

namespace subspace {

LatentFeatures::LatentFeatures(mat centered, CovarianceShape shape, double ridge, std::string name)
    : shape_(shape), ridge_(ridge), width_(centered.n_rows), name_(std::move(name)), Y(std::move(centered)) {
  const double variance = squared_norm(Y) / Y.n_elem;
  if (!std::isnormal(variance)) {
    reject_data("The rows of " + name_ + " are all the same, or too large or small to square. Drop or rescale it.");
  }
  scale_ = std::sqrt(variance);
  Y /= scale_;
  if (shape == CovarianceShape::full) {
    span_.emplace(std::move(Y), kScatterCutoff);
    if (ridge == 0 && span_->rank() < width_) reject_singular_noise();
    Y = span_->coordinates();
  }
  S = squared_column_norms(Y.t()) / Y.n_cols + ridge;
}

void LatentFeatures::reject_singular_noise() const {
  reject_data("The noise covariance of " + name_ + " is singular. Raise noiseRidge.");
}

double LatentFeatures::maximize(const mat& H, const mat& B, const Cholesky& B_factor) {
  C = Y * H.t();
  C /= Y.n_cols;
  B_factor.solve_from_right(A = C);
  const double misfit = span_ ? fit_full_noise(B, B_factor) : fit_independent_noise();
  return -0.5 * Y.n_cols * (misfit + width_ * (std::log(2 * arma::datum::pi) + 2 * std::log(scale_)));
}

// Both return log|Ψ| + tr(Ψ⁻¹S). Here Ψ = S − CB⁻¹Cᵀ, so by Woodbury's identity Ψ⁻¹A = S⁻¹CM⁻¹ with M = B − CᵀS⁻¹C.
double LatentFeatures::fit_full_noise(const mat& B, const Cholesky& B_factor) {
  F = C.each_col() / S;
  Cholesky M;
  if (!M.try_factor(B - mat(C.t() * F))) reject_singular_noise();
  M.solve_from_right(F);
  double log_volume = log_determinant(M) - log_determinant(B_factor);
  for (const double variance : S) log_volume += std::log(variance);
  if (S.n_elem < width_) log_volume += (width_ - S.n_elem) * std::log(ridge_);  // outside the span, only the ridge
  return log_volume + width_ + dot(F.memptr(), C.memptr(), C.n_elem);
}

double LatentFeatures::fit_independent_noise() {
  psi = S;
  for (uword j = 0; j < A.n_cols; ++j) psi -= A.unsafe_col(j) % C.unsafe_col(j);
  if (shape_ == CovarianceShape::spherical) psi.fill(arma::mean(psi));
  double misfit = 0;
  for (uword i = 0; i < width_; ++i) {
    if (psi[i] <= kScatterCutoff * S[i]) reject_singular_noise();
    misfit += std::log(psi[i]) + S[i] / psi[i];
  }
  F = A.each_col() / psi;
  return misfit;
}

vec LatentFeatures::independent_noise() const {
  vec variances = psi;
  if (span_) variances = vec(width_, arma::fill::value(ridge_));
  return square(scale_) * variances;
}

mat LatentFeatures::correlated_noise() const {
  if (!span_) return mat(width_, 0);
  mat unexplained = A * C.t();
  unexplained *= -1;
  for (uword i = 0; i < S.n_elem; ++i) unexplained.at(i, i) += span_->scatter()[i] / Y.n_cols;
  Cholesky root;
  root.factor(unexplained, kScatterCutoff * S[0]);  // it is semidefinite only to within rounding
  return scale_ * lift(root.lower());
}

}  // namespace subspace
