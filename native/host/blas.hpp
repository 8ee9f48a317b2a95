// Armadillo and LAPACK call the BLAS by its Fortran names. The addon defines the costly ones itself, over CBLAS, so
// that a large call is cut into tasks: those use the pool's threads, and the call can be interrupted between them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/threads.hpp"

extern "C" {
void cblas_dgemv(int order, int trans, int m, int n, double alpha, const double* a, int lda, const double* x, int incx,
                 double beta, double* y, int incy);
void cblas_dsymv(int order, int uplo, int n, double alpha, const double* a, int lda, const double* x, int incx,
                 double beta, double* y, int incy);
void cblas_dgemm(int order, int transa, int transb, int m, int n, int k, double alpha, const double* a, int lda,
                 const double* b, int ldb, double beta, double* c, int ldc);
void cblas_dsyrk(int order, int uplo, int trans, int n, int k, double alpha, const double* a, int lda, double beta,
                 double* c, int ldc);
void cblas_dsyr2k(int order, int uplo, int trans, int n, int k, double alpha, const double* a, int lda, const double* b,
                  int ldb, double beta, double* c, int ldc);
void cblas_dtrsm(int order, int side, int uplo, int trans, int diag, int m, int n, double alpha, const double* a,
                 int lda, double* b, int ldb);
void cblas_dtrmm(int order, int side, int uplo, int trans, int diag, int m, int n, double alpha, const double* a,
                 int lda, double* b, int ldb);
}

namespace subspace::blas {

enum Flag : int {
  kColumnMajor = 102,
  kPlain = 111,
  kTransposed,
  kUpper = 121,
  kLower,
  kNonUnit = 131,
  kUnit,
  kLeft = 141,
  kRight
};

// Fortran's flags are words, of which the first letter counts, in either case.
inline bool is(const char* flag, char letter) { return (*flag | 0x20) == (letter | 0x20); }

// A matrix as an operand: where it lies, and whether it is to be read transposed.
template <typename Value>
struct Operand {
  Value* first;
  int stride;
  bool is_transposed = false;

  Operand from(ptrdiff_t row, ptrdiff_t col) const {
    return {first + (is_transposed ? col + row * stride : row + col * stride), stride, is_transposed};
  }
  Operand t() const { return {first, stride, !is_transposed}; }
  Operand<const double> read_only() const { return {first, stride, is_transposed}; }
  Flag flag() const { return is_transposed ? kTransposed : kPlain; }
};
using Factor = Operand<const double>;
using Target = Operand<double>;

// In `X -= A * B` Armadillo gives an empty factor the stride 0, which is illegal although nothing is read.
inline Factor factor(const double* first, const int* stride, const char* transposition) {
  return {first, std::max(*stride, 1), !is(transposition, 'N')};
}

struct Range {
  int first, size;
};

// One of `parts` pieces of `length`, cut where the kernels' own tiles end. `shape` maps a share of the work to a share
// of the length.
template <typename Shape>
Range piece_of(int length, size_t parts, size_t index, Shape shape) {
  const auto edge = [&](size_t i) {
    const double share = shape(static_cast<double>(i) / static_cast<double>(parts));
    return i == parts ? length : std::min(length, 8 * static_cast<int>(std::lround(share * length / 8)));
  };
  return {edge(index), edge(index + 1) - edge(index)};
}

inline Range piece_of(int length, size_t parts, size_t index) {
  return piece_of(length, parts, index, [](double share) { return share; });
}

// Columns that hold equal shares of a triangle.
inline Range strip_of(int order, bool is_lower, size_t parts, size_t index) {
  return piece_of(order, parts, index,
                  [=](double share) { return is_lower ? 1 - std::sqrt(1 - share) : std::sqrt(share); });
}

// Into how many tasks to cut so many multiplications. Fewer than `least` are not worth another core's time.
inline size_t task_count(double work, double least = 2e6) {
  constexpr double kLongestTask = 8e9;  // a fraction of a second
  check_interrupt(work + 1000);         // even the smallest call takes some time
  if (work < 2 * least) return 1;
  const double threads = std::min<double>(available_threads(), std::floor(work / least));
  return static_cast<size_t>(threads * std::ceil(work / threads / kLongestTask));
}

// C ← αAB + βC, for an m×n C and a common side of k.
void multiply(int m, int n, int k, double alpha, Factor A, Factor B, double beta, Target C);

// One triangle of C ← αAAᵀ + βC, for an n×k A.
void rank_update(Flag triangle, int n, int k, double alpha, Factor A, double beta, Target C);

// B ← αT⁻¹B or αBT⁻¹ by cblas_dtrsm, or the same with T itself by cblas_dtrmm.
void apply_triangle(decltype(cblas_dtrsm)* routine, Flag side, Flag triangle, Flag diagonal, int m, int n, double alpha,
                    Factor T, Target B);

}  // namespace subspace::blas
