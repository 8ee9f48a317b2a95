#pragma once

#include "methods/metric/pairs.hpp"

namespace subspace {

// T = H(I + KH/ridge)⁻¹ for the Laplacian H of one kind of pair. In feature space, the inverse of those pairs' scatter
// plus ridge·I is (I − ΦTΦᵀ/ridge)/ridge.
mat dual_inverse(const mat& K, const Pairs& pairs, Pair kind, double ridge);

// The mean squared distance in feature space between dissimilar samples. Throws unless it is positive.
double dissimilar_spread(const mat& K, const Pairs& pairs);

}  // namespace subspace
