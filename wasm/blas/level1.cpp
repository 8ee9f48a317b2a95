// Vector BLAS that changes its arguments. LAPACK gives these no negative steps.
#include <utility>

#include "simd.hpp"

namespace blas {
namespace {

// Calls visit(x[i], y[i]) along two vectors that do not overlap.
template <typename Visit>
void along(int size, double* x, int x_step, double* y, int y_step, Visit visit) {
  if (x_step == 1 && y_step == 1) {
#pragma clang loop vectorize(assume_safety) unroll(disable)
    for (int i = 0; i < size; ++i) visit(x[i], y[i]);
  } else {
#pragma clang loop vectorize(disable) unroll(disable)
    for (int i = 0; i < size; ++i) visit(x[i * x_step], y[i * y_step]);
  }
}

}  // namespace

void add_multiple(int size, double factor, const double* x, double* y) {
  int i = 0;
#pragma nounroll
  for (; i + 4 <= size; i += 4) {
    store(y + i, load(y + i) + factor * load(x + i));
    store(y + i + 2, load(y + i + 2) + factor * load(x + i + 2));
  }
#pragma clang loop vectorize(disable) unroll(disable)
  for (; i < size; ++i) y[i] += factor * x[i];
}

extern "C" {

void dcopy_(const int* n, double* x, const int* incx, double* y, const int* incy) {
  along(*n, x, *incx, y, *incy, [](double from, double& to) { to = from; });
}

void dswap_(const int* n, double* x, const int* incx, double* y, const int* incy) {
  along(*n, x, *incx, y, *incy, [](double& a, double& b) { std::swap(a, b); });
}

void dscal_(const int* n, const double* alpha, double* x, const int* incx) {
  along(*n, x, *incx, x, *incx, [factor = *alpha](double& a, double) { a *= factor; });
}

void daxpy_(const int* n, const double* alpha, double* x, const int* incx, double* y, const int* incy) {
  along(*n, x, *incx, y, *incy, [factor = *alpha](double a, double& b) { b += factor * a; });
}

void drot_(const int* n, double* x, const int* incx, double* y, const int* incy, const double* cosine,
           const double* sine) {
  along(*n, x, *incx, y, *incy, [c = *cosine, s = *sine](double& a, double& b) {
    const double turned = c * a + s * b;
    b = c * b - s * a;
    a = turned;
  });
}
}

}  // namespace blas
