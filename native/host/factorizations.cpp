// OpenBLAS has its own Cholesky and LU routines, which do not go through the products of level3.cpp. A large matrix
// is therefore halved until they are quick. core/armadillo.hpp sends the calls here.
#include "host/avx512.hpp"
#include "host/blas.hpp"

extern "C" {
void dpotrf_(const char* uplo, const int* n, double* a, const int* lda, int* info, size_t);
void dtrtri_(const char* uplo, const char* diag, const int* n, double* a, const int* lda, int* info, size_t, size_t);
void dlauum_(const char* uplo, const int* n, double* a, const int* lda, int* info, size_t);
void dgetrf_(const int* m, const int* n, double* a, const int* lda, int* pivots, int* info);
void dlaswp_(const int* n, double* a, const int* lda, const int* first, const int* last, const int* pivots,
             const int* step);
}

namespace subspace::blas {
namespace {

// With the BLAS's own triangular routines one thread gains nothing by halving, and only does so to be interruptible.
bool is_quick(double rows, double cols) {
  check_interrupt(rows * cols * cols);
  if (cols <= 32) return true;
  return !avx512::is_in_use() && rows * cols * cols <= (available_threads() > 1 ? 2e7 : 2e10);
}

int half_of(int order) { return order / 16 * 8; }

// As in LAPACK, each returns the column, from 1, at which it failed, or 0.
int factor_cholesky(int n, Target A) {
  int info = 0;
  if (is_quick(n, n)) {
    dpotrf_("L", &n, A.first, &A.stride, &info, 1);
    return info;
  }
  const int top = half_of(n), rest = n - top;
  if ((info = factor_cholesky(top, A)) != 0) return info;
  apply_triangle(cblas_dtrsm, kRight, kLower, kNonUnit, rest, top, 1, A.read_only().t(), A.from(top, 0));
  rank_update(kLower, rest, top, -1, A.from(top, 0).read_only(), 1, A.from(top, top));
  info = factor_cholesky(rest, A.from(top, top));
  return info == 0 ? 0 : top + info;
}

int invert_lower(int n, Target L) {
  int info = 0;
  if (is_quick(n, n)) {
    dtrtri_("L", "N", &n, L.first, &L.stride, &info, 1, 1);
    return info;
  }
  const int top = half_of(n), rest = n - top;
  if ((info = invert_lower(top, L)) != 0) return info;
  if ((info = invert_lower(rest, L.from(top, top))) != 0) return top + info;
  for (int j = 0; j < top; ++j) {
    double* column = L.from(top, j).first;
    std::transform(column, column + rest, column, std::negate<>());
  }
  apply_triangle(cblas_dtrmm, kRight, kLower, kNonUnit, rest, top, 1, L.read_only(), L.from(top, 0));
  apply_triangle(cblas_dtrmm, kLeft, kLower, kNonUnit, rest, top, 1, L.from(top, top).read_only(), L.from(top, 0));
  return 0;
}

// L ← the lower triangle of LᵀL
void square_lower(int n, Target L) {
  int info = 0;
  if (is_quick(n, n)) return dlauum_("L", &n, L.first, &L.stride, &info, 1);
  const int top = half_of(n), rest = n - top;
  square_lower(top, L);
  rank_update(kLower, top, rest, 1, L.from(top, 0).read_only().t(), 1, L);
  apply_triangle(cblas_dtrmm, kLeft, kLower, kNonUnit, rest, top, 1, L.from(top, top).read_only().t(), L.from(top, 0));
  square_lower(rest, L.from(top, top));
}

void exchange_rows(int cols, Target A, int first, int end, const int* pivots) {
  const int from = first + 1, step = 1;
  dlaswp_(&cols, A.first, &A.stride, &from, &end, pivots, &step);
}

// For m ≥ n.
int factor_lu(int m, int n, Target A, int* pivots) {
  int info = 0;
  if (is_quick(m, n)) {
    dgetrf_(&m, &n, A.first, &A.stride, pivots, &info);
    return info;
  }
  const int left = half_of(n), right = n - left;
  info = factor_lu(m, left, A, pivots);
  exchange_rows(right, A.from(0, left), 0, left, pivots);
  apply_triangle(cblas_dtrsm, kLeft, kLower, kUnit, left, right, 1, A.read_only(), A.from(0, left));
  multiply(m - left, right, left, -1, A.from(left, 0).read_only(), A.from(0, left).read_only(), 1, A.from(left, left));
  const int later = factor_lu(m - left, right, A.from(left, left), pivots + left);
  for (int j = left; j < n; ++j) pivots[j] += left;
  exchange_rows(left, A, left, n, pivots);
  return info != 0 || later == 0 ? info : left + later;
}

}  // namespace

// Only what linalg/cholesky.cpp and lu.cpp ask for: the lower triangle, a square LU, and no transposition.
extern "C" {

void subspace_dpotrf(const char* /*uplo*/, const int* n, double* a, const int* lda, int* info) {
  *info = factor_cholesky(*n, {a, *lda});
}

void subspace_dpotri(const char* /*uplo*/, const int* n, double* a, const int* lda, int* info) {
  *info = invert_lower(*n, {a, *lda});
  if (*info == 0) square_lower(*n, {a, *lda});
}

void subspace_dgetrf(const int* m, const int* n, double* a, const int* lda, int* pivots, int* info) {
  *info = factor_lu(*m, *n, {a, *lda}, pivots);
}

void subspace_dgetrs(const char* /*trans*/, const int* n, const int* cols, const double* a, const int* lda,
                     const int* pivots, double* b, const int* ldb, int* info) {
  exchange_rows(*cols, {b, *ldb}, 0, *n, pivots);
  apply_triangle(cblas_dtrsm, kLeft, kLower, kUnit, *n, *cols, 1, {a, *lda}, {b, *ldb});
  apply_triangle(cblas_dtrsm, kLeft, kUpper, kNonUnit, *n, *cols, 1, {a, *lda}, {b, *ldb});
  *info = 0;
}

}  // extern "C"

}  // namespace subspace::blas
