// Vectorised passes over contiguous numbers and over the columns of a matrix.
#pragma once

#include "core/armadillo.hpp"

namespace subspace {

bool all_finite(const double* x, uword size);
double dot(const double* x, const double* y, uword size);
double squared_distance(const double* x, const double* y, uword size);

inline double squared_norm(const mat& A) { return dot(A.memptr(), A.memptr(), A.n_elem); }
inline double squared_distance(const mat& A, const mat& B) {
  return squared_distance(A.memptr(), B.memptr(), A.n_elem);
}

vec squared_column_norms(const mat& A);

// Scales each column to length 1. A column of zeros stays as it is.
void normalize_columns(mat& A);

// The library's sign rule: each column's entry of largest magnitude is positive, and of entries that tie to within
// rounding the first decides. Returns the factors, ±1, that were applied.
rowvec fix_signs(mat& A);

// Copies the lower triangle of a square matrix over the upper one.
void mirror_lower(mat& A);

}  // namespace subspace
