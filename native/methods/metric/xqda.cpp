// Cross-view quadratic discriminant analysis: the directions in which dissimilar pairs differ more than similar ones,
// scaled so that Euclidean distance is the log-likelihood ratio of two Gaussians on the differences.
#include "core/operations.hpp"
#include "kernel/feature_space.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "methods/metric/pairs.hpp"
#include "statistics/moments.hpp"
#include "statistics/reduction.hpp"
#include "statistics/triangular_span.hpp"

namespace subspace {
namespace {

// For centred samples F. It also saves the ratios and the ridge.
mat xqda_directions(const mat& F, const Arguments& in, Results& out) {
  const Pairs pairs(in, F.n_cols);
  pairs.require_both_kinds();
  mat dissimilar = pairs.covariance(Pair::dissimilar, F);
  const double ridge = pair_ridge(in, arma::trace(dissimilar), F.n_cols);
  Cholesky similar;
  if (!similar.try_factor(pairs.covariance(Pair::similar, F), ridge)) {
    fail_numerically("The covariance of the similar pairs is singular. Raise regularization or ridgePenalty.");
  }
  Eigen ratios = generalized_eigen(std::move(dissimilar), similar, in.count_or("nComponents", F.n_rows), {1});
  if (ratios.values.is_empty()) {
    reject_data(
        "In no direction do dissimilar pairs differ more than similar ones. Check the labels, or regularise less.");
  }
  in.count_up_to("nComponents", ratios.values.n_elem, "the number of directions that separate the pairs");
  out.vector("ratios", ratios.values);
  out.number("ridge", ridge);
  return ratios.vectors.each_row() % arma::sqrt(1 - 1 / ratios.values).t();
}

}  // namespace

SUBSPACE_OPERATION(xqda)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const auto learn = [&](const mat& F) { return xqda_directions(F, in, out); };
  if (kTakesShortcuts && try_in_triangular_span(X, out, learn)) return;
  const Reduction data(X, is_wide(X) ? std::optional(1.0) : std::nullopt);
  data.write(out, learn(data.X));
}

SUBSPACE_OPERATION(kernelXqda)(const Arguments& in, Results& out) {
  FeatureSpace space(Kernel(in), in.matrix("X"), Centering::outputs);
  // The samples are either their own kernel values, or coordinates in the feature space.
  const bool in_feature_space = in.text("ridgeOn") == "rkhs";
  Eigen K = in_feature_space ? space.spectrum() : Eigen();
  mat F = in_feature_space ? mat((K.vectors.each_row() % arma::sqrt(K.values).t()).t()) : std::move(space.gram());
  center(F);
  if (F.is_zero()) reject_flat_kernel();
  mat coefficients = xqda_directions(F, in, out);
  if (in_feature_space) coefficients = K.vectors * (coefficients.each_col() / arma::sqrt(K.values));
  fix_signs(coefficients);
  space.write(out, std::move(coefficients));
}

}  // namespace subspace
