// Matrix-matrix BLAS. The trailing arguments are the lengths of Fortran's character arguments.
#include "gemm.hpp"
#include "simd.hpp"

namespace blas {
namespace {

// Any side and transposition, restated as a triangle of order `order` to the left of `width` columns.
struct Triangular {
  View A, B;
  int order, width;
  bool lower, unit_diagonal;
};

enum class Action { solve, multiply };  // B ← A⁻¹B, and B ← AB

// With the triangle in registers.
template <Action kAction, int kOrder>
void apply_small(const Triangular& system) {
  // Reversing its rows and columns makes an upper triangle a lower one.
  const int first = system.lower ? 0 : kOrder - 1, sign = system.lower ? 1 : -1;
  const View A{&system.A(first, first), sign * system.A.row_step, sign * system.A.col_step};
  const View B{&system.B(first, 0), sign * system.B.row_step, system.B.col_step};
  double L[kOrder][kOrder];
  for (int i = 0; i < kOrder; ++i) {
    for (int k = 0; k <= i; ++k) L[i][k] = i == k && system.unit_diagonal ? 1 : A(i, k);
  }
  for (int j = 0, width = system.width; j < width; ++j) {
    double x[kOrder];
#pragma unroll
    for (int i = 0; i < kOrder; ++i) {
      double earlier = 0;
      for (int k = 0; k < i; ++k) earlier += L[i][k] * x[k];
      x[i] = kAction == Action::solve ? (B(i, j) - earlier) / L[i][i] : B(i, j);
      B(i, j) = kAction == Action::solve ? x[i] : earlier + L[i][i] * x[i];
    }
  }
}

// Halves the triangle until it is small, which leaves nearly all the work to the matrix product.
template <Action kAction>
void apply(const Triangular& system) {
  const auto [A, B, order, width, lower, unit_diagonal] = system;
  if (order == 0) return;
  if (order == 1) return apply_small<kAction, 1>(system);
  if (order == 4) return apply_small<kAction, 4>(system);
  const int half = order < 4 ? 1 : (order / 2 + 3) / 4 * 4;
  const Triangular top{A, B, half, width, lower, unit_diagonal};
  const Triangular bottom{A.from(half, half), B.from(half, 0), order - half, width, lower, unit_diagonal};
  // The free half depends on no other rows. The bound half needs it once solved, or before it is multiplied.
  const Triangular& free = lower ? top : bottom;
  const Triangular& bound = lower ? bottom : top;
  const View coupling = lower ? A.from(half, 0) : A.from(0, half);
  apply<kAction>(kAction == Action::solve ? free : bound);
  add_product(bound.order, width, free.order, kAction == Action::solve ? -1 : 1, coupling, free.B, bound.B);
  apply<kAction>(kAction == Action::solve ? bound : free);
}

Triangular restate(const char* side, const char* uplo, const char* trans, const char* diag, int m, int n, View A,
                   View B) {
  const bool left = is(side, 'L');
  const bool flipped = is(trans, 'N') != left;
  return {flipped ? A.t() : A, left ? B : B.t(), left ? m : n, left ? n : m, is(uplo, 'L') != flipped, is(diag, 'U')};
}

Part triangle(const char* uplo) { return is(uplo, 'L') ? Part::lower : Part::upper; }

}  // namespace

extern "C" {

void dgemm_(const char* trans_a, const char* trans_b, const int* m, const int* n, const int* k, const double* alpha,
            const double* a, const int* lda, const double* b, const int* ldb, const double* beta, double* c,
            const int* ldc, size_t, size_t) {
  const View C = View::of(c, *ldc);
  scale(*m, *n, *beta, C);
  add_product(*m, *n, *k, *alpha, View::of(a, *lda, !is(trans_a, 'N')), View::of(b, *ldb, !is(trans_b, 'N')), C);
}

void dsyrk_(const char* uplo, const char* trans, const int* n, const int* k, const double* alpha, const double* a,
            const int* lda, const double* beta, double* c, const int* ldc, size_t, size_t) {
  const View A = View::of(a, *lda, !is(trans, 'N')), C = View::of(c, *ldc);
  scale(*n, *n, *beta, C, triangle(uplo));
  add_product(*n, *n, *k, *alpha, A, A.t(), C, triangle(uplo));
}

void dsyr2k_(const char* uplo, const char* trans, const int* n, const int* k, const double* alpha, const double* a,
             const int* lda, const double* b, const int* ldb, const double* beta, double* c, const int* ldc, size_t,
             size_t) {
  const View A = View::of(a, *lda, !is(trans, 'N')), B = View::of(b, *ldb, !is(trans, 'N')), C = View::of(c, *ldc);
  scale(*n, *n, *beta, C, triangle(uplo));
  add_product(*n, *n, *k, *alpha, A, B.t(), C, triangle(uplo));
  add_product(*n, *n, *k, *alpha, B, A.t(), C, triangle(uplo));
}

void dtrsm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m, const int* n,
            const double* alpha, const double* a, const int* lda, double* b, const int* ldb, size_t, size_t, size_t,
            size_t) {
  scale(*m, *n, *alpha, View::of(b, *ldb));
  apply<Action::solve>(restate(side, uplo, trans, diag, *m, *n, View::of(a, *lda), View::of(b, *ldb)));
}

void dtrmm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m, const int* n,
            const double* alpha, const double* a, const int* lda, double* b, const int* ldb, size_t, size_t, size_t,
            size_t) {
  scale(*m, *n, *alpha, View::of(b, *ldb));
  apply<Action::multiply>(restate(side, uplo, trans, diag, *m, *n, View::of(a, *lda), View::of(b, *ldb)));
}
}

}  // namespace blas
