#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// Moves each column to the nearest point whose entries are non-negative and sum to 1. An entry of −∞ is held at zero.
// A solver keeps one for each matrix that it projects, since the last thresholds are a good start for the next.
class SimplexProjection {
 public:
  void operator()(mat& A);

 private:
  vec thresholds_;  // measured from the largest entry of each column
};

}  // namespace subspace
