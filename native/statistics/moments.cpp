#include "statistics/moments.hpp"

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

namespace {

SUBSPACE_VECTORIZED void add_difference(double* sums, const double* x, const double* origin, uword size) {
#pragma omp simd
  for (size_t i = 0; i < size; ++i) sums[i] += x[i] - origin[i];
}

}  // namespace

vec mean_sample(const mat& X) {
  // Summing differences from one sample keeps the digits that a large offset would take.
  const vec origin = X.col(0);
  vec sum(X.n_rows, arma::fill::zeros);
  in_parallel(X.n_rows, X.n_rows < 512 ? 0 : X.n_cols, [&](uword first, uword end) {
    for (uword i = 1; i < X.n_cols; ++i) add_difference(&sum[first], &X.at(first, i), &origin[first], end - first);
  });
  return origin + sum / X.n_cols;
}

void shift(const mat& X, const vec& origin, mat& shifted) {
  if (origin.n_elem != X.n_rows) {
    fail_internally("A shift expected " + std::to_string(X.n_rows) + "x1, got " + std::to_string(origin.n_elem) +
                    "x1.");
  }
  shifted.set_size(arma::size(X));
  for_each_column(X, [&](uword j) { subtract(shifted.colptr(j), X.colptr(j), origin.memptr(), X.n_rows); });
}

vec center(mat& X) {
  vec mean = mean_sample(X);
  shift(X, mean, X);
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

Prepared::Prepared(const mat& samples, bool normalize, bool centered) : mean(samples.n_rows, arma::fill::zeros) {
  if (centered && !normalize) mean = mean_sample(samples);
  shift(samples, mean, X);
  if (!normalize) return;
  normalize_columns(X);
  if (centered) mean = center(X);
}

}  // namespace subspace
