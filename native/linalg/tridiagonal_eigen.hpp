#pragma once

#include "linalg/eigen.hpp"
#include "linalg/tridiagonal.hpp"

namespace subspace {

// As top_eigen, but the vectors are those of the tridiagonal matrix, with either sign. `T.rotate` gives the others.
Eigen tridiagonal_eigen(const Tridiagonal& T, uword count, Floor floor = {});

}  // namespace subspace
