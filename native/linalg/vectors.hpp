// Vectorised passes over contiguous numbers and over the columns of a matrix.
#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// term(0) + ... + term(size − 1), in independent lanes. They vectorise without the compiler having to reorder a sum,
// so every backend adds in the same order.
template <typename Term>
__attribute__((always_inline, flatten)) inline double sum_of(size_t size, Term term) {
  constexpr size_t kLanes = 16;
  double total = 0;
  size_t i = 0;
  if (size >= kLanes) {
    double lanes[kLanes] = {};
    for (; i + kLanes <= size; i += kLanes) {
#pragma GCC unroll 16
      for (size_t lane = 0; lane < kLanes; ++lane) lanes[lane] += term(i + lane);
    }
#pragma GCC unroll 4
    for (size_t lane = 0; lane < 4; ++lane)
      total += (lanes[lane] + lanes[lane + 4]) + (lanes[lane + 8] + lanes[lane + 12]);
  }
  for (; i < size; ++i) total += term(i);
  return total;
}

bool all_finite(const double* x, uword size);
double dot(const double* x, const double* y, uword size);
double squared_distance(const double* x, const double* y, uword size);
double largest_magnitude(const double* x, uword size);
// y ← x − origin, where y may be x
void subtract(double* y, const double* x, const double* origin, uword size);
// y ← y − factor·x
void subtract_multiple(double* y, double factor, const double* x, uword size);

inline double squared_norm(const mat& A) { return dot(A.memptr(), A.memptr(), A.n_elem); }
inline double squared_distance(const mat& A, const mat& B) {
  return squared_distance(A.memptr(), B.memptr(), A.n_elem);
}

vec squared_column_norms(const mat& A);
vec squared_row_norms(const mat& A);
vec row_dots(const mat& A, const mat& B);

// √(‖v‖² + smoothing²) for each row, or each column, v.
vec row_lengths(const mat& A, double smoothing = 0);
vec column_lengths(const mat& A, double smoothing = 0);

// Scales each column to length 1. A column of zeros stays as it is.
void normalize_columns(mat& A);

// The library's sign rule: each column's entry of largest magnitude is positive, and of entries that tie to within
// rounding the first decides. Returns the factors, ±1, that were applied.
rowvec fix_signs(mat& A);

// Copies the lower triangle of a square matrix over the upper one.
void mirror_lower(mat& A);

}  // namespace subspace
