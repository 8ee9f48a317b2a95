#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/ridge.hpp"
#include "linalg/ridge_path.hpp"
#include "linalg/sample_span.hpp"
#include "statistics/classes.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// 1 in each sample's class and `elsewhere` in the others, centred if there is an intercept.
Prepared class_targets(const Arguments& in, double elsewhere) {
  return {(1 - elsewhere) * Classes(in.indices("labels")).one_hot() + elsewhere, false, in.flag("fitIntercept")};
}

}  // namespace

SUBSPACE_OPERATION(ridgeClassifier)(const Arguments& in, Results& out) {
  Prepared samples(in.matrix("X"), false, in.flag("fitIntercept"));
  const Prepared targets = class_targets(in, -1);
  out.vector("mean", samples.mean);
  out.matrix("components", Ridge(std::move(samples.X), in.number("ridgePenalty")).solve_for_weights(targets.X));
  out.vector("intercept", targets.mean);
}

SUBSPACE_OPERATION(ridgeClassifierPath)(const Arguments& in, Results& out) {
  const Prepared samples(in.matrix("X"), false, in.flag("fitIntercept")), targets = class_targets(in, -1);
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
  const SampleSpan span(Prepared(in.matrix("X"), in.flag("normalize"), has_intercept).X, 1e-12);
  if (span.rank() == 0) reject_identical_rows();
  const mat vectors = (span.coordinates().each_col() / arma::sqrt(span.scatter())).t();
  const mat T = class_targets(in, in.number("elsewhere")).X;
  out.number("penalty", leave_one_out_penalty(span.scatter(), vectors, T, has_intercept));
  out.number("squaredLength", span.total_scatter() / T.n_cols);
}

}  // namespace subspace
