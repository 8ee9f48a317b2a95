#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// Replaces each x by exp(−rate·x), for rate·x ≥ 0. It vectorises, which the C library's exp does not, and is within
// two units in the last place. A result below 1e-307 becomes zero.
void decay(mat& A, double rate);

// The same on the calling thread alone.
void decay_values(double* values, size_t size, double rate);

}  // namespace subspace
