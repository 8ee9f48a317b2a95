#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// The root mean square length of the samples, even where their squares would overflow. Throws if they are all zero.
double typical_length(const mat& X);

}  // namespace subspace
