#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// The squared distances Kᵢᵢ + Kⱼⱼ − 2Kᵢⱼ in a kernel's feature space. Negative ones become zero.
mat distances_from_gram(const mat& K);

// Rescales distances to whole numbers of about eleven digits. Those that differed only by rounding then tie, so that
// every backend ranks them alike.
void settle_ties(mat& D);

}  // namespace subspace
