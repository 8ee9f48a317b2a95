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

  static constexpr int kSmall = 4;

  // Substitution starts from the block that depends on no other: the top one of a lower triangle.
  struct Halves;
  Halves split() const;
  double diagonal(int i) const { return unit_diagonal ? 1 : A(i, i); }
  int row_in_order(int step) const { return lower ? step : order - 1 - step; }

  double coupling_sum(int step, int j) const {
    double total = 0;
    for (int earlier = 0; earlier < step; ++earlier) {
      total += A(row_in_order(step), row_in_order(earlier)) * B(row_in_order(earlier), j);
    }
    return total;
  }
};

struct Triangular::Halves {
  Triangular leading, trailing;
  View coupling;

  void add_coupling(double sign) const {
    add_product(trailing.order, leading.width, leading.order, sign, coupling, leading.B, trailing.B);
  }
};

Triangular::Halves Triangular::split() const {
  const int half = (order / 2 + kSmall - 1) / kSmall * kSmall;
  const Triangular top{A, B, half, width, lower, unit_diagonal};
  const Triangular bottom{A.from(half, half), B.from(half, 0), order - half, width, lower, unit_diagonal};
  return lower ? Halves{top, bottom, A.from(half, 0)} : Halves{bottom, top, A.from(0, half)};
}

// B ← A⁻¹B
void solve(const Triangular& system) {
  if (system.order > Triangular::kSmall) {
    const auto halves = system.split();
    solve(halves.leading);
    halves.add_coupling(-1);
    return solve(halves.trailing);
  }
  for (int step = 0; step < system.order; ++step) {
    const int i = system.row_in_order(step);
    const double pivot = system.diagonal(i);
    for (int j = 0; j < system.width; ++j) system.B(i, j) = (system.B(i, j) - system.coupling_sum(step, j)) / pivot;
  }
}

// B ← AB
void multiply(const Triangular& system) {
  if (system.order > Triangular::kSmall) {
    const auto halves = system.split();
    multiply(halves.trailing);
    halves.add_coupling(1);
    return multiply(halves.leading);
  }
  for (int step = system.order - 1; step >= 0; --step) {
    const int i = system.row_in_order(step);
    const double pivot = system.diagonal(i);
    for (int j = 0; j < system.width; ++j) system.B(i, j) = pivot * system.B(i, j) + system.coupling_sum(step, j);
  }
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
  solve(restate(side, uplo, trans, diag, *m, *n, View::of(a, *lda), View::of(b, *ldb)));
}

void dtrmm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m, const int* n,
            const double* alpha, const double* a, const int* lda, double* b, const int* ldb, size_t, size_t, size_t,
            size_t) {
  scale(*m, *n, *alpha, View::of(b, *ldb));
  multiply(restate(side, uplo, trans, diag, *m, *n, View::of(a, *lda), View::of(b, *ldb)));
}
}

}  // namespace blas
