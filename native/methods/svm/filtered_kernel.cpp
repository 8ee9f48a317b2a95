#include "methods/svm/filtered_kernel.hpp"

#include "core/error.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {

FilteredKernel::FilteredKernel(const KernelMix& mix, const vec& weights, double ridge, bool uncorrelated)
    : rho_(ridge), uncorrelated_(uncorrelated), noise_(100 * kEpsilon / ridge) {
  Eigen pairs = mix.thin_spectrum();
  if (pairs.values.is_empty()) {
    G_ = mix.mixed_gram(weights);
    // A factor costs a tenth of the eigenpairs, but it cannot drop a negative part, and an extreme ridge takes its
    // digits.
    const bool is_moderate = rho_ >= 1e-7 * G_.n_rows && rho_ <= 1e3;
    if (is_moderate && factor_.try_factor(G_, 1e-6 * rho_) && factor_.try_factor(G_, rho_)) return;
    factor_ = Cholesky();
    pairs = positive_eigen(std::move(G_), kGramCutoff);
  }
  lambda_ = std::move(pairs.values);
  R_ = std::move(pairs.vectors);
  const auto filter = [this](double value) { return value / (value + rho_) * (uncorrelated_ ? 1 : value); };
  for (uword j = 0; j < R_.n_cols; ++j) R_.col(j) *= std::sqrt(filter(lambda_[j]));
  noise_ = kEpsilon * filter(lambda_[0]);
}

mat FilteredKernel::gram() const {
  if (is_spectral()) return row_gram(R_);
  mat F = factor_.inverse();
  F *= -rho_;
  F.diag() += 1;
  if (!uncorrelated_) F = G_ - rho_ * F;
  return F;
}

mat FilteredKernel::coefficients(const mat& Z) const {
  if (is_spectral()) {
    mat U = R_.t() * Z;
    U.each_col() /= lambda_;
    return R_ * U;
  }
  mat Q = uncorrelated_ ? Z : mat(G_ * Z);
  factor_.solve(Q);
  return Q;
}

Directions FilteredKernel::directions(const mat& Z) const {
  return {Z, is_spectral() ? mat(R_ * mat(R_.t() * Z)) : mat(G_ * coefficients(Z))};
}

Directions FilteredKernel::leading(const Directions& given, uword limit) const {
  Eigen pairs = positive_eigen(given.Z.t() * given.features, kGramCutoff);
  pairs.keep_above(noise_ * squared_norm(given.Z));
  pairs.keep_first(limit);
  if (pairs.values.is_empty()) {
    reject_data(
        "No direction in the kernel's feature space separates the classes. Try another kernel, or check the labels.");
  }
  pairs.vectors.each_row() /= arma::sqrt(pairs.values).t();
  Directions result{given.Z * pairs.vectors, given.features * pairs.vectors};
  result.Z.each_row() %= fix_signs(result.features);
  return result;
}

mat label_factor(const Arguments& in, const Classes& classes) {
  mat Y = classes.one_hot();
  if (in.text("labelKernel") == "normalized") Y.each_col() /= arma::sqrt(classes.sizes());
  center(Y);
  return Y.t();
}

}  // namespace subspace
