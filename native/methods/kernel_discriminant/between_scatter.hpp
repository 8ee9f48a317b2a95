// Between-class scatter in a feature space, as a factor E: for the centred, mapped samples Φ it is ΦEEᵀΦᵀ.
#pragma once

#include "methods/kernel_discriminant/subclasses.hpp"

namespace subspace {

// Σ pₐpᵦ(μₐ − μᵦ)(μₐ − μᵦ)ᵀ over the pairs of subclasses from different classes.
mat subclass_scatter(const uvec& line, const Subclasses& subclasses);

// The scatter of each sample about the mean of its `count` nearest in each other class. Its weight there is ½ if that
// class is as near as its own, and falls with the ratio of the two distances to the power `exponent`.
mat boundary_scatter(const mat& K, const Classes& classes, uword count, double exponent);

}  // namespace subspace
