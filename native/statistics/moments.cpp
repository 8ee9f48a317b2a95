#include "statistics/moments.hpp"

#include "linalg/vectors.hpp"

namespace subspace {

vec mean_sample(const mat& X) {
  // Summing differences from one sample keeps the digits that a large offset would take.
  const vec origin = X.col(0);
  vec sum(X.n_rows, arma::fill::zeros);
  for (uword i = 1; i < X.n_cols; ++i) sum += X.unsafe_col(i) - origin;
  return origin + sum / X.n_cols;
}

vec center(mat& X) {
  vec mean = mean_sample(X);
  X.each_col() -= mean;
  return mean;
}

vec feature_scales(const mat& X, const vec& mean) {
  vec scales(X.n_rows, arma::fill::zeros);
  for (uword i = 0; i < X.n_cols; ++i) scales += arma::square(X.unsafe_col(i) - mean);
  for (uword j = 0; j < scales.n_elem; ++j) {
    const double deviation = std::sqrt(scales[j] / X.n_cols);
    scales[j] = deviation > 4 * kEpsilon * std::abs(mean[j]) ? deviation : 1;
  }
  return scales;
}

Prepared::Prepared(mat samples, bool normalize, bool centered) : X(std::move(samples)) {
  if (normalize) normalize_columns(X);
  mean = centered ? center(X) : vec(X.n_rows, arma::fill::zeros);
}

}  // namespace subspace
