#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// Minimises ½xᵀHx + bᵀx over 0 ≤ x ≤ upper for a positive semidefinite H, by coordinate descent from the given x.
// It ends once no coordinate can follow a slope above `tolerance`, or after `max_sweeps`.
void minimize_in_box(const mat& H, const vec& b, double upper, double tolerance, uword max_sweeps, vec& x);

}  // namespace subspace
