#pragma once

#include "linalg/eigen.hpp"

namespace subspace {

// The `count` largest eigenpairs of a tridiagonal matrix whose largest entry is about 1, with any signs.
Eigen tridiagonal_eigen(vec diagonal, vec off_diagonal, uword count);

}  // namespace subspace
