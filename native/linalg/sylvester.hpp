// Sylvester equations with symmetric coefficients, already decomposed. No eigenvalue of A may be minus one of B.
#pragma once

#include "linalg/eigen.hpp"
#include "linalg/tridiagonal.hpp"

namespace subspace {

// The Z with AZ + ZB = C.
mat solve_sylvester(const Eigen& A, const Eigen& B, const mat& C);

// The same for B = diag(b): column j of Z solves (A + bⱼI)z = column j of C.
mat solve_sylvester(const Eigen& A, const vec& b, const mat& C);

// The same again without eigenvectors, in under half the time, if each A + bⱼI is positive definite.
mat solve_sylvester(const Tridiagonal& A, const vec& b, mat C);

}  // namespace subspace
