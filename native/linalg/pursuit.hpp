#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// Orthogonal matching pursuit of signals S in a dictionary D, given only DᵀD and DᵀS. Returns a column of coefficients
// for each signal, with at most `atoms` that are not zero. The atoms need not have unit length.
mat matching_pursuit(const mat& gram, const mat& correlations, uword atoms);

}  // namespace subspace
