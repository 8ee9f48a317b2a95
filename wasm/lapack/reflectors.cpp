// Blocks of Householder reflectors, H = I − V·T·Vᵀ, which carry most of the work of QR and of forming eigenvectors and
// singular vectors. LAPACK's own versions build T by matrix-vector products and copy rows one element at a time.
#include "../blas/gemm.hpp"
#include "../blas/simd.hpp"
#include "runtime.hpp"

namespace blas {
namespace {

// V is `length`×`count`. Its top square is a unit lower triangle, which LAPACK stores mixed with other data.
class Reflectors {
 public:
  Reflectors(const char* direction, const char* storage, int count, const double* v, int ldv) : count_(count) {
    if (!is(direction, 'F') || count > kMost) left_out();
    const View V = View::of(v, ldv, is(storage, 'R'));
    rest = V.from(count, 0);
    for (int j = 0; j < count; ++j) {
      for (int i = 0; i < count; ++i) top()(i, j) = i > j ? V(i, j) : i == j ? 1 : 0;
    }
  }

  View top() const { return View::of(top_, count_); }
  View rest{};

 private:
  static constexpr int kMost = 64;  // LAPACK's own limit on a block
  int count_;
  double top_[kMost * kMost];
};

}  // namespace

extern "C" {

void dlarft_(const char* direction, const char* storage, const int* n, const int* k, const double* v, const int* ldv,
             const double* tau, double* t, const int* ldt, size_t, size_t) {
  if (*n == 0) return;
  const Reflectors V(direction, storage, *k, v, *ldv);
  const View T = View::of(t, *ldt);
  scale(*k, *k, 0, T, Part::upper);
  add_product(*k, *k, *k, 1, V.top().t(), V.top(), T, Part::upper);
  add_product(*k, *k, *n - *k, 1, V.rest.t(), V.rest, T, Part::upper);
  // Above the diagonal, column j of VᵀV is multiplied by −τ and by the part of T that is finished.
  for (int j = 0; j < *k; ++j) {
    double* column = &T(0, j);
    for (int p = 0; p < j; ++p) {
      const double factor = -tau[j] * column[p];
      add_multiple(p, factor, &T(0, p), column);
      column[p] = factor * T(p, p);
    }
    column[j] = tau[j];
  }
}

void dlarfb_(const char* side, const char* trans, const char* direction, const char* storage, const int* m,
             const int* n, const int* k, const double* v, const int* ldv, const double* t, const int* ldt, double* c,
             const int* ldc, double* work, const int* ldwork, size_t, size_t, size_t, size_t) {
  if (*m <= 0 || *n <= 0) return;
  // From the right, it is the transposed reflectors on Cᵀ from the left.
  const bool left = is(side, 'L');
  const int length = left ? *m : *n, width = left ? *n : *m;
  const Reflectors V(direction, storage, *k, v, *ldv);
  const View C = View::of(c, *ldc, !left), C_rest = C.from(*k, 0), W = View::of(work, *ldwork);
  const double one = 1;
  scale(width, *k, 0, W);
  add_product(width, *k, *k, 1, C.t(), V.top(), W);
  add_product(width, *k, length - *k, 1, C_rest.t(), V.rest, W);
  dtrmm_("R", "U", is(trans, 'N') == left ? "T" : "N", "N", &width, k, &one, t, ldt, work, ldwork, 1, 1, 1, 1);
  add_product(*k, width, *k, -1, V.top(), W.t(), C);
  add_product(length - *k, width, *k, -1, V.rest, W.t(), C_rest);
}
}

}  // namespace blas
