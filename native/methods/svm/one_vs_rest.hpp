#pragma once

#include "statistics/classes.hpp"

namespace subspace {

// A support vector machine for each class against the others, all on one Gram matrix.
struct OneVsRest {
  mat A;  // the signed multipliers, n×c
  vec biases;
  double objective = 0;  // the sum of the dual values
  bool converged = true;
};

// `start` is empty, or the multipliers of an earlier answer with the same classes and cost.
OneVsRest train_one_vs_rest(const mat& gram, const Classes& classes, double cost, const mat& start = {});

}  // namespace subspace
