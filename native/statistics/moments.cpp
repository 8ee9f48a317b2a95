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

// The features that differ from a mean other than 0 only by rounding. Most others are ruled out by the first sample.
std::vector<uword> constant_features(const mat& X, const vec& mean) {
  std::vector<uword> features;
  for (uword j = 0; j < X.n_rows; ++j) {
    if (mean[j] != 0 && is_rounding(X[j] - mean[j], mean[j])) features.push_back(j);
  }
  for (uword i = 1; i < X.n_cols && !features.empty(); ++i) {
    const auto varies = [&](uword j) { return !is_rounding(X.at(j, i) - mean[j], mean[j]); };
    features.erase(std::remove_if(features.begin(), features.end(), varies), features.end());
  }
  return features;
}

// `centered` may be X.
vec center_into(const mat& X, mat& centered) {
  vec mean = mean_sample(X);
  const std::vector<uword> constants = constant_features(X, mean);
  shift(X, mean, centered);
  for (uword i = 0; i < X.n_cols; ++i) {
    for (const uword j : constants) centered.at(j, i) = 0;
  }
  return mean;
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

vec center(mat& X) { return center_into(X, X); }

vec feature_scales(const mat& X, const vec& mean) {
  vec scales(X.n_rows, arma::fill::zeros);
  for (uword i = 0; i < X.n_cols; ++i) scales += arma::square(X.unsafe_col(i) - mean);
  for (const uword j : constant_features(X, mean)) scales[j] = 0;
  for (double& scale : scales) scale = scale / X.n_cols > 0 ? std::sqrt(scale / X.n_cols) : 1;
  return scales;
}

Prepared::Prepared(const mat& samples, bool normalize, bool centered) : mean(samples.n_rows, arma::fill::zeros) {
  if (centered && !normalize) {
    mean = center_into(samples, X);
    return;
  }
  shift(samples, mean, X);
  if (!normalize) return;
  normalize_columns(X);
  if (centered) mean = center(X);
}

}  // namespace subspace
