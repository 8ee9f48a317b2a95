#include "methods/multi_view/gaussian_process/scaled_views.hpp"

#include "kernel/feature_space.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/qr.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"
#include "statistics/views.hpp"

namespace subspace {
namespace {

// Divides the samples by their root mean squared norm and returns it, which is zero if they all are.
double scale_to_unit_spread(mat& Y) {
  double largest = 0;
  for (const double value : Y) largest = std::max(largest, std::abs(value));
  if (largest == 0) return 0;
  Y /= largest;  // so that no square overflows or vanishes
  const double spread = std::sqrt(squared_norm(Y) / Y.n_cols);
  Y /= spread;
  return largest * spread;
}

// Orthonormal columns F (n×k), along which the Gram matrix is largest outside the span of `taken`.
mat principal_scores_outside(const mat& taken, mat gram, uword count) {
  if (!taken.is_empty()) {
    const mat Q = qr(taken).Q;
    for (int side = 0; side < 2; ++side) {
      gram -= Q * mat(Q.t() * gram);
      arma::inplace_trans(gram);
    }
  }
  return top_eigen(std::move(gram), count).vectors;
}

}  // namespace

ScaledViews::ScaledViews(const Arguments& in)
    : samples(in.matrix("X")), mean(center(samples)), scales(in.count("viewWidths.length")) {
  require_finite(samples);
  for (const arma::span features : view_spans(in)) {
    mat Y = samples.rows(features);
    scales[count()] = scale_to_unit_spread(Y);
    if (scales[count()] == 0) {
      reject_data("View " + std::to_string(count()) + " has no variance: its rows are all the same. Leave it out.");
    }
    samples.rows(features) = Y;
    ScaledView view{static_cast<double>(Y.n_rows), column_gram(Y), {}};
    view.targets = is_wide(Y) ? qr(std::move(Y)).R : std::move(Y);
    view.targets *= std::sqrt(view.width);
    views.push_back(std::move(view));
  }
}

mat discriminant_start(const ScaledViews& data, const Classes& classes, const Arguments& in) {
  const uword n = data.samples.n_cols;
  mat G(n, n);
  for (const ScaledView& view : data.views) G += view.gram;
  const Eigen spectrum = positive_eigen(G, kGramCutoff);
  const uword q = in.count_up_to("nComponents", spectrum.values.n_elem, "the rank of the data", classes.count() - 1);

  // F = G(G + ρI)⁻¹Tᵀ fits the class indicators T, with ρ the mean eigenvalue.
  mat T = classes.one_hot();
  for (uword i = 0; i < n; ++i) T.at(classes.of(i), i) /= std::sqrt(classes.sizes()[classes.of(i)]);
  vec shrinkage = spectrum.values;
  const double ridge = arma::mean(spectrum.values);
  for (double& value : shrinkage) value /= value + ridge;
  const mat coordinates = spectrum.vectors.t() * T.t();
  const mat F = spectrum.vectors * (coordinates.each_col() % shrinkage);

  Eigen fisher = top_eigen(T * F, q);
  fisher.keep_above(1e-8);
  mat scores = F * fisher.vectors;
  normalize_columns(scores);
  if (scores.n_cols < q) {
    scores = arma::join_rows(scores, principal_scores_outside(scores, std::move(G), q - scores.n_cols));
  }
  fix_signs(scores);
  scores *= std::sqrt(n);
  return scores.t();
}

}  // namespace subspace
