// Relaxed regression targets. Each function moves every column of T (c×n) to the nearest point of a convex set.
#pragma once

#include "statistics/classes.hpp"

namespace subspace {

// The sample's own class is at least 1, and every other is at most 0.
void drag_targets(mat& T, const Classes& classes);

// The sample's own class leads every other by at least 1.
void enforce_margins(mat& T, const Classes& classes);

}  // namespace subspace
