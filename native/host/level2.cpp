// Products of a matrix and a vector, cut into tasks. They take half the time of an eigenproblem or a QR factorisation.
#include <vector>

#include "core/vectorized.hpp"
#include "host/blas.hpp"

namespace subspace::blas {
namespace {

// These are bound by memory, so each multiplication takes longer than in a product of matrices.
constexpr double kCost = 16, kLeastShare = kCost * 5e4;

// y += Sx, for the symmetric S that has only these columns of A's lower triangle and their mirror image.
SUBSPACE_FUSED void add_strip(int order, Range strip, Factor A, const double* x, double* y) {
  const int end = strip.first + strip.size;
  for (int j = strip.first; j < end; j += 4) {
    const int below = std::min(j + 4, end);
    for (int col = j; col < below; ++col) {
      const double* a = A.from(0, col).first;
      y[col] += a[col] * x[col];
      for (int i = col + 1; i < below; ++i) {
        y[i] += a[i] * x[col];
        y[col] += a[i] * x[i];
      }
    }
    if (below == order) return;  // only the last strip may end in fewer than four columns
    const double *a0 = A.from(0, j).first, *a1 = a0 + A.stride, *a2 = a1 + A.stride, *a3 = a2 + A.stride;
    const double x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
    double dot0 = 0, dot1 = 0, dot2 = 0, dot3 = 0;
#pragma omp simd reduction(+ : dot0, dot1, dot2, dot3)
    for (int i = below; i < order; ++i) {
      y[i] += a0[i] * x0 + a1[i] * x1 + a2[i] * x2 + a3[i] * x3;
      dot0 += a0[i] * x[i];
      dot1 += a1[i] * x[i];
      dot2 += a2[i] * x[i];
      dot3 += a3[i] * x[i];
    }
    y[j] += dot0;
    y[j + 1] += dot1;
    y[j + 2] += dot2;
    y[j + 3] += dot3;
  }
}

}  // namespace

extern "C" {

void dgemv_(const char* trans, const int* m, const int* n, const double* alpha, const double* a, const int* lda,
            const double* x, const int* incx, const double* beta, double* y, const int* incy) {
  const Factor A = factor(a, lda, trans);
  const auto some_rows = [&](Range rows) {
    cblas_dgemv(kColumnMajor, A.flag(), A.is_transposed ? *m : rows.size, A.is_transposed ? rows.size : *n, *alpha,
                A.from(rows.first, 0).first, A.stride, x, *incx, *beta, y + static_cast<ptrdiff_t>(rows.first) * *incy,
                *incy);
  };
  const int length = A.is_transposed ? *n : *m;
  const size_t tasks = task_count(kCost * *m * *n, kLeastShare);
  // A share of a few rows would still read every cache line.
  if (tasks == 1 || *incy < 0 || length < (A.is_transposed ? 16 : 256)) return some_rows({0, length});
  run_tasks(tasks, [&](size_t task) { some_rows(piece_of(length, tasks, task)); });
}

void dsymv_(const char* uplo, const int* n, const double* alpha, const double* a, const int* lda, const double* x,
            const int* incx, const double* beta, double* y, const int* incy) {
  const size_t tasks = task_count(kCost / 2 * *n * *n, kLeastShare / 2), order = *n;
  // The reduction to tridiagonal form, which is the one caller, asks for no other case.
  if (tasks == 1 || !is(uplo, 'L') || *incx != 1 || *incy != 1 || *beta != 0) {
    return cblas_dsymv(kColumnMajor, is(uplo, 'L') ? kLower : kUpper, *n, *alpha, a, *lda, x, *incx, *beta, y, *incy);
  }
  std::vector<double> sums(tasks * order);
  run_tasks(tasks, [&](size_t task) {
    add_strip(*n, strip_of(*n, true, tasks, task), {a, *lda}, x, &sums[task * order]);
  });
  std::fill_n(y, order, 0.0);
  for (size_t task = 0; task < tasks; ++task) {
    for (size_t i = 0; i < order; ++i) y[i] += *alpha * sums[task * order + i];
  }
}

}  // extern "C"

}  // namespace subspace::blas
