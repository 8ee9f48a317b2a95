// Exact nearest neighbours. Of equally distant samples the one with the lower index comes first, on any backend.
#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// A column for each query, nearest first.
struct Neighbors {
  umat indices;
  mat squared_distances;
};

Neighbors nearest_neighbors(const mat& references, const mat& queries, uword count);

// The neighbours of each sample among the other samples.
Neighbors nearest_neighbors(const mat& X, uword count);

}  // namespace subspace
