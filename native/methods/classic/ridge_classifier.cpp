#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/ridge.hpp"
#include "linalg/ridge_path.hpp"
#include "linalg/sample_span.hpp"
#include "statistics/classes.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// Each sample's share of the total weight, or nothing if they weigh alike.
vec weight_shares(const Arguments& in) {
  if (!in.has("rowWeights")) return {};
  vec shares = in.vector("rowWeights");
  shares /= arma::accu(shares);
  return shares;
}

// Centred if there is an intercept. Weighted least squares is the ordinary kind on samples and targets that are
// centred on their weighted means and scaled by the roots of the weights.
Prepared for_least_squares(const Arguments& in, const mat& X, bool normalize = false) {
  Prepared data(X, normalize, in.flag("fitIntercept"));
  if (!in.has("rowWeights")) return data;
  if (in.flag("fitIntercept")) {
    const vec offset = data.X * weight_shares(in);
    shift(data.X, offset, data.X);
    data.mean += offset;
  }
  const vec& weights = in.vector("rowWeights");
  for (uword i = 0; i < X.n_cols; ++i) data.X.col(i) *= std::sqrt(weights[i]);
  return data;
}

// 1 in each sample's class and `elsewhere` in the others.
Prepared class_targets(const Arguments& in, double elsewhere) {
  return for_least_squares(in, (1 - elsewhere) * Classes(in.indices("labels")).one_hot() + elsewhere);
}

}  // namespace

SUBSPACE_OPERATION(ridgeClassifier)(const Arguments& in, Results& out) {
  Prepared samples = for_least_squares(in, in.matrix("X"));
  const Prepared targets = class_targets(in, -1);
  out.vector("mean", samples.mean);
  out.matrix("components", Ridge(std::move(samples.X), in.number("ridgePenalty")).solve_for_weights(targets.X));
  out.vector("intercept", targets.mean);
}

SUBSPACE_OPERATION(ridgeClassifierPath)(const Arguments& in, Results& out) {
  const Prepared samples = for_least_squares(in, in.matrix("X")), targets = class_targets(in, -1);
  const mat &X = samples.X, queries = in.matrix("queries").each_col() - samples.mean;
  const RidgePath path = is_wide(X) ? RidgePath(smaller_gram(X), X.t() * queries, targets.X.t())
                                    : RidgePath(smaller_gram(X), queries, X * targets.X.t());
  predict_along(in.vector("values"), queries.n_cols, out, [&](double penalty) {
    mat outputs = path.at(penalty);
    if (!outputs.is_empty()) outputs.each_col() += targets.mean;
    return outputs;
  });
}

// The ridge penalty that "auto" stands for, and the mean squared length of a sample, for a method that is relative to
// it.
SUBSPACE_OPERATION(chooseRidge)(const Arguments& in, Results& out) {
  const bool has_intercept = in.flag("fitIntercept");
  const SampleSpan span(for_least_squares(in, in.matrix("X"), in.flag("normalize")).X, 1e-12);
  if (span.rank() == 0) reject_identical_rows();
  const mat vectors = (span.coordinates().each_col() / arma::sqrt(span.scatter())).t();
  const mat T = class_targets(in, in.number("elsewhere")).X;
  out.number("penalty", leave_one_out_penalty(span.scatter(), vectors, T, has_intercept, weight_shares(in)));
  out.number("squaredLength", span.total_scatter() / T.n_cols);
}

}  // namespace subspace
