#include "linalg/vectors.hpp"

#include "core/parallel.hpp"

namespace subspace {
namespace {

SUBSPACE_VECTORIZED void add_row_dots(double* sums, const mat& A, const mat& B) {
  for (uword j = 0; j < A.n_cols; ++j) {
    const double *a = A.colptr(j), *b = B.colptr(j);
#pragma omp simd
    for (size_t i = 0; i < A.n_rows; ++i) sums[i] += a[i] * b[i];
  }
}

}  // namespace

SUBSPACE_VECTORIZED bool all_finite(const double* x, uword size) {
  return sum_of(size, [=](size_t i) { return x[i] * 0; }) == 0;  // x·0 is NaN unless x is finite
}

SUBSPACE_VECTORIZED double dot(const double* x, const double* y, uword size) {
  return sum_of(size, [=](size_t i) { return x[i] * y[i]; });
}

SUBSPACE_VECTORIZED double squared_distance(const double* x, const double* y, uword size) {
  return sum_of(size, [=](size_t i) { return square(x[i] - y[i]); });
}

SUBSPACE_VECTORIZED double largest_magnitude(const double* x, uword size) {
  // Magnitudes rank as their bits do, and a maximum of integers vectorises.
  int64_t largest = 0;
#pragma omp simd reduction(max : largest)
  for (size_t i = 0; i < size; ++i) {
    const int64_t bits = __builtin_bit_cast(int64_t, x[i]) & std::numeric_limits<int64_t>::max();
    largest = bits > largest ? bits : largest;
  }
  return __builtin_bit_cast(double, largest);
}

SUBSPACE_VECTORIZED void subtract(double* y, const double* x, const double* origin, uword size) {
#pragma omp simd
  for (size_t i = 0; i < size; ++i) y[i] = x[i] - origin[i];
}

SUBSPACE_VECTORIZED void subtract_multiple(double* y, double factor, const double* x, uword size) {
#pragma omp simd
  for (size_t i = 0; i < size; ++i) y[i] -= factor * x[i];
}

vec squared_column_norms(const mat& A) {
  vec norms(A.n_cols, arma::fill::none);
  for_each_column(A, [&](uword j) { norms[j] = dot(A.colptr(j), A.colptr(j), A.n_rows); });
  return norms;
}

vec row_dots(const mat& A, const mat& B) {
  vec dots(A.n_rows, arma::fill::zeros);
  add_row_dots(dots.memptr(), A, B);
  return dots;
}

vec squared_row_norms(const mat& A) { return row_dots(A, A); }

vec row_lengths(const mat& A, double smoothing) { return arma::sqrt(squared_row_norms(A) + square(smoothing)); }

vec column_lengths(const mat& A, double smoothing) { return arma::sqrt(squared_column_norms(A) + square(smoothing)); }

void normalize_columns(mat& A) {
  for_each_column(A, [&](uword j) {
    vec column = A.unsafe_col(j);
    double length = std::sqrt(squared_norm(column));
    if (length < 1e-140 || length > 1e140) {  // the squares may have left the range of a double
      const double largest = arma::abs(column).max();
      if (largest == 0) return;
      column /= largest;
      length = std::sqrt(squared_norm(column));
    }
    column *= 1 / length;
  });
}

rowvec fix_signs(mat& A) {
  rowvec signs(A.n_cols, arma::fill::ones);
  for (uword j = 0; j < A.n_cols; ++j) {
    const double nearly_largest = (1 - 1e-9) * largest_magnitude(A.colptr(j), A.n_rows);
    const double* leader =
        std::find_if(A.begin_col(j), A.end_col(j), [=](double x) { return std::abs(x) >= nearly_largest; });
    if (leader != A.end_col(j) && *leader < 0) A.unsafe_col(j) *= signs[j] = -1;
  }
  return signs;
}

void mirror_lower(mat& A) {
  constexpr uword kTile = 16;  // keeps the strided reads in the cache
  const uword strips = (A.n_cols + kTile - 1) / kTile;
  in_parallel(strips, kTile * A.n_rows / 2.0, [&](uword from, uword end) {
    for (uword turn = from; turn < end; ++turn) {
      const uword first = kTile * from_both_ends(turn, strips);
      for (uword i = first + 1; i < A.n_rows; ++i) {
        for (uword j = first; j < std::min(first + kTile, i); ++j) A.at(j, i) = A.at(i, j);
      }
    }
  });
}

}  // namespace subspace
