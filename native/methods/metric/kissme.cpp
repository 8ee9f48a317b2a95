// KISSME: the log-likelihood ratio of two Gaussians on the differences of similar and of dissimilar pairs,
// M = (Σ₁ + εI)⁻¹ − (Σ₀ + εI)⁻¹, with its negative part dropped.
#include "core/operations.hpp"
#include "kernel/feature_space.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "methods/metric/kiss.hpp"
#include "statistics/reduction.hpp"
#include "statistics/triangular_span.hpp"

namespace subspace {
namespace {

// L such that LLᵀ is the positive part of M.
mat positive_factor(mat M) {
  const uword order = M.n_rows;
  Eigen pairs = top_eigen(std::move(M), order, {0, 1e-10});
  if (pairs.values.is_empty()) reject_data("In no direction do dissimilar pairs differ more than similar ones.");
  return pairs.vectors.each_row() % arma::sqrt(pairs.values).t();
}

mat regularized_inverse(const mat& covariance, double ridge) {
  Cholesky factor;
  if (!factor.try_factor(covariance, ridge) || factor.pivots().min() <= 1e-14 * covariance.diag().max()) {
    fail_numerically("A covariance of the pairs is singular. Regularise more, or set a smaller pcaComponents.");
  }
  return factor.inverse();
}

mat kiss_factor(const mat& F, const Pairs& pairs, const Arguments& in) {
  const mat dissimilar = pairs.covariance(Pair::dissimilar, F);
  const double ridge = pair_ridge(in, arma::trace(dissimilar), F.n_cols);
  return positive_factor(regularized_inverse(pairs.covariance(Pair::similar, F), ridge) -
                         regularized_inverse(dissimilar, ridge));
}

}  // namespace

SUBSPACE_OPERATION(kissme)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const Pairs pairs(in, X.n_cols);
  pairs.require_both_kinds();
  const auto learn = [&](const mat& F) { return kiss_factor(F, pairs, in); };
  if (kTakesShortcuts && !in.has("pcaComponents") && try_in_triangular_span(X, out, learn)) return;
  const bool rotate = is_wide(X) || in.has("pcaComponents");
  const Reduction data(X, rotate ? std::optional(1.0) : std::nullopt, in.count_or("pcaComponents", X.n_rows));
  in.count_up_to("pcaComponents", data.X.n_rows, "the rank of the data");
  data.write(out, learn(data.X));
}

SUBSPACE_OPERATION(kernelKissme)(const Arguments& in, Results& out) {
  FeatureSpace space(Kernel(in), in.matrix("X"), Centering::samples);
  const Pairs pairs(in, space.size());
  pairs.require_both_kinds();
  mat coefficients;
  if (in.text("projection") == "feature") {
    const Eigen K = space.spectrum();
    const vec roots = arma::sqrt(K.values);
    const mat L = kiss_factor((K.vectors.each_row() % roots.t()).t(), pairs, in);
    coefficients = K.vectors * (L.each_col() / roots);
  } else {
    const double ridge = pair_ridge(in, dissimilar_spread(space.gram(), pairs), space.size());
    if (ridge == 0) reject_option("KernelKISSME needs a regularization or ridgePenalty above zero.");
    const auto for_mean = [&](Pair kind) -> mat {
      return dual_inverse(space.gram(), pairs, kind, ridge * pairs.count(kind)) / pairs.count(kind);
    };
    coefficients = positive_factor(for_mean(Pair::dissimilar) - for_mean(Pair::similar)) / ridge;
  }
  fix_signs(coefficients);
  space.write(out, std::move(coefficients));
}

}  // namespace subspace
