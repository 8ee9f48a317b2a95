// Subclasses without clustering: each class is lined up from one of its ends, and the line is cut into runs.
#pragma once

#include "statistics/classes.hpp"

namespace subspace {

// All the samples, class by class. Each class is sorted by distance from the earlier of its two most distant members.
uvec line_up(const Classes& classes, const mat& squared_distances);

// A run of positions in that line.
struct Subclass {
  uword label, first, size;
};

using Subclasses = std::vector<Subclass>;

// Cuts each class into its count of near-equal runs, the longer ones first. No count may exceed its class's size.
Subclasses cut_classes(const Classes& classes, const uvec& counts);

}  // namespace subspace
