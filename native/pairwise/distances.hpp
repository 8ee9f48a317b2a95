// Squared Euclidean distances between columns, at the speed of a matrix product. They keep their digits under a
// large offset and for close pairs, and are exactly zero between equal columns.
#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// So few queries are measured directly, since they would not pay for shifting the references.
constexpr uword kFewQueries = 4;

// Samples moved to a common origin, with their squared lengths: what ‖a‖² + ‖b‖² − 2aᵀb needs.
struct Shifted {
  Shifted(const mat& samples, const vec& origin);
  mat X;
  vec norms;
};

// Entry (i, j) is between column i of A and column j of B.
void squared_distances(const mat& A, const mat& B, mat& D);
void squared_distances(const mat& X, mat& D);

}  // namespace subspace
