// What the solvers with a penalty on the lengths of the rows of a projection share.
#pragma once

#include "core/solver.hpp"
#include "statistics/classes.hpp"

namespace subspace {

// The weight of that penalty beside the loss ‖WᵀX − T‖²: "sparsityPenalty", or else "sparsity" times the least weight
// at which W = 0 is optimal. Throws if it is that large, or if no feature correlates with the targets.
double squared_loss_penalty(const Arguments& in, const mat& X, const mat& T);

// What "sparsity" multiplies beside a loss that sums the lengths of the residuals from one-hot labels: the steepest
// slope of that loss along a row of W, at W = 0. X is centred. Throws if the class means are equal.
double robust_loss_slope(const mat& X, const Classes& classes);

// Turns each objective into a step whose change is the relative fall since the one before.
class Descent {
 public:
  Step to(double objective) {
    const double fall = std::max(previous_ - objective, 0.0);
    previous_ = objective;
    return {objective, relative(fall, objective)};
  }

 private:
  double previous_ = kInfinity;
};

}  // namespace subspace
