// Methods for symmetric matrices that need only their products. Vectors are ROWS here, so that many of them
// pass through one product.
#pragma once

#include <functional>

#include "linalg/eigen.hpp"

namespace subspace {

// Maps each row xᵢ to xᵢAᵢ, for symmetric matrices Aᵢ that may differ from row to row.
using RowProduct = std::function<mat(const mat&)>;

// Solves xᵢAᵢ = bᵢ for positive definite Aᵢ by conjugate gradients, from the guess in X. Row i of `diagonals`
// approximates the diagonal of Aᵢ. Returns whether `limit` iterations brought each residual to about 1e-13 of its bᵢ.
bool conjugate_gradients(const RowProduct& times_A, const mat& B, const mat& diagonals, uword limit, mat& X);

// Solves diag(shifts)·Z + ZA = N for a positive definite A, from the guess in Z.
void solve_shifted_rows(const mat& A, const vec& shifts, const mat& N, mat& Z);

// The largest eigenvalue of a positive semidefinite matrix of this order, by the Lanczos iteration.
double largest_eigenvalue(const RowProduct& times_A, uword order);

// A shortcut to top_eigen, as accurate, for a few pairs of a large matrix whose eigenvalues fall off as a Gram matrix's
// usually do. Returns false for any other.
bool try_few_eigenpairs(const mat& A, uword count, Eigen& pairs);

}  // namespace subspace
