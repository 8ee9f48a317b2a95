#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// C ← C − ABᵀ. If most entries of B are zero, the work is in proportion to the others.
void subtract_sparse_product(mat& C, const mat& A, const mat& B);

}  // namespace subspace
