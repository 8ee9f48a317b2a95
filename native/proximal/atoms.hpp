#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// Lowers ‖X − DA‖² by moving each atom, a column of D, in turn to its best place in the unit ball.
// An atom whose codes, a row of A, have a sum of squares of at most `unused` stays where it is.
void sweep_atoms(mat& D, const mat& X, const mat& A, double unused);

}  // namespace subspace
