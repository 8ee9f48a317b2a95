// LAPACK's QR factorisation works a column at a time on the last 128 columns, which for few samples of many features
// is all of them. These take its place, and work in blocks from the start.
#include <vector>

#include "host/blas.hpp"

extern "C" {
void dgeqr2_(const int* m, const int* n, double* a, const int* lda, double* tau, double* work, int* info);
void dorg2r_(const int* m, const int* n, const int* k, double* a, const int* lda, const double* tau, double* work,
             int* info);
void dlarft_(const char* direct, const char* storev, const int* n, const int* k, const double* v, const int* ldv,
             const double* tau, double* t, const int* ldt, size_t, size_t);
void dlarfb_(const char* side, const char* trans, const char* direct, const char* storev, const int* m, const int* n,
             const int* k, const double* v, const int* ldv, const double* t, const int* ldt, double* c, const int* ldc,
             double* work, const int* ldwork, size_t, size_t, size_t, size_t);
}

namespace subspace::blas {
namespace {

// An m×n matrix whose columns hold reflections, which are applied in runs of `run`.
struct Reflections {
  Reflections(int m, int n, Target A, const double* weights)
      : m(m), n(n), run(n < 256 ? 8 : 32), A(A), weights(weights), work(static_cast<size_t>(run + n) * run) {}

  // Applies a run, or with "T" its transpose, to the columns after it.
  void apply(Range own, const char* transposition) {
    const int rows = m - own.first, rest = n - own.first - own.size;
    if (rest == 0) return;
    const double* V = A.from(own.first, own.first).first;
    double* T = work.data() + static_cast<size_t>(n) * run;
    dlarft_("F", "C", &rows, &own.size, V, &A.stride, weights + own.first, T, &run, 1, 1);
    dlarfb_("L", transposition, "F", "C", &rows, &rest, &own.size, V, &A.stride, T, &run,
            A.from(own.first, own.first + own.size).first, &A.stride, work.data(), &rest, 1, 1, 1, 1);
  }

  const int m, n, run;
  const Target A;
  const double* const weights;
  std::vector<double> work;
};

// Whether the caller only asks how much work space to give. It is told LAPACK's least, though none of it is used.
bool is_query(int n, double* work, const int* lwork, int* info) {
  *info = 0;
  work[0] = std::max(n, 1);
  return *lwork == -1;
}

}  // namespace

extern "C" {

void dgeqrf_(const int* m, const int* n, double* a, const int* lda, double* tau, double* work, const int* lwork,
             int* info) {
  if (is_query(*n, work, lwork, info)) return;
  Reflections H(*m, *n, {a, *lda}, tau);
  for (int j = 0, count = std::min(*m, *n); j < count; j += H.run) {
    const int rows = *m - j, size = std::min(H.run, count - j);
    dgeqr2_(&rows, &size, H.A.from(j, j).first, lda, tau + j, H.work.data(), info);
    H.apply({j, size}, "T");
  }
}

void dorgqr_(const int* m, const int* n, const int* k, double* a, const int* lda, const double* tau, double* work,
             const int* lwork, int* info) {
  if (is_query(*n, work, lwork, info)) return;
  Reflections H(*m, *n, {a, *lda}, tau);
  for (int j = *k; j < *n; ++j) {
    std::fill_n(H.A.from(0, j).first, *m, 0.0);
    *H.A.from(j, j).first = 1;
  }
  for (int runs = (*k + H.run - 1) / H.run; runs-- > 0;) {
    const int j = runs * H.run, rows = *m - j, size = std::min(H.run, *k - j);
    H.apply({j, size}, "N");
    dorg2r_(&rows, &size, &size, H.A.from(j, j).first, lda, tau + j, H.work.data(), info);
    for (int col = j; col < j + size; ++col) std::fill_n(H.A.from(0, col).first, j, 0.0);
  }
}

}  // extern "C"

}  // namespace subspace::blas
