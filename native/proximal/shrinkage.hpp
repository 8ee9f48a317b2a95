// Proximal maps: each replaces A by the minimiser of ½‖Z − A‖² + threshold·(a norm of Z).
#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// The sum of the magnitudes of the entries.
void shrink_entries(mat& A, double threshold);

// The sum of the lengths of the columns.
void shrink_columns(mat& A, double threshold);

}  // namespace subspace
