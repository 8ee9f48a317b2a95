#include "linalg/ridge.hpp"
#include "operations.hpp"
#include "statistics/classes.hpp"
#include "statistics/moments.hpp"

namespace subspace {

SUBSPACE_OPERATION(ridgeClassifier)(const Arguments& in, Results& out) {
  const bool has_intercept = in.flag("fitIntercept");
  Prepared samples(in.matrix("X"), false, has_intercept);
  const Prepared targets(2 * Classes(in.indices("labels")).one_hot() - 1, false, has_intercept);
  out.vector("mean", samples.mean);
  out.matrix("components", Ridge(std::move(samples.X), in.number("ridgePenalty")).solve_for_weights(targets.X));
  out.vector("intercept", targets.mean);
}

}  // namespace subspace
