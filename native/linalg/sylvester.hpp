// Sylvester equations with symmetric coefficients, given by their eigenpairs. No eigenvalue of A may be minus one of B.
#pragma once

#include "linalg/eigen.hpp"

namespace subspace {

// The Z with AZ + ZB = C.
mat solve_sylvester(const Eigen& A, const Eigen& B, const mat& C);

// The same for B = diag(b): column j of Z solves (A + bⱼI)z = column j of C.
mat solve_sylvester(const Eigen& A, const vec& b, const mat& C);

}  // namespace subspace
