// Dot products and matrix-vector BLAS. Matrices are swept four columns at a time, so that each vector element is loaded
// once for four products. The trailing arguments are the lengths of Fortran's character arguments.
#include <algorithm>
#include <cfloat>
#include <cmath>
#include <vector>

#include "simd.hpp"

namespace blas {
namespace {

// A strided vector as contiguous memory: itself where it already is, and otherwise a copy.
class Contiguous {
 public:
  Contiguous(const double* x, int size, int step)
      : origin_(const_cast<double*>(x) + (step < 0 ? (1 - size) * step : 0)), size_(size), step_(step) {
    if (step == 1) return;
    copy_.resize(size);
    for (int i = 0; i < size; ++i) copy_[i] = origin_[i * step];
  }

  double* data() { return step_ == 1 ? origin_ : copy_.data(); }

  void scale(double beta) {
    double* x = data();
    if (beta == 1) return;
    for (int i = 0; i < size_; ++i) x[i] = beta == 0 ? 0 : beta * x[i];
  }

  void write_back() {
    for (size_t i = 0; i < copy_.size(); ++i) origin_[static_cast<int>(i) * step_] = copy_[i];
  }

 private:
  double* origin_;
  int size_, step_;
  std::vector<double> copy_;
};

// One pass over a panel A of kWidth columns, for either or both of y += alpha·A·weights and dots += alpha·Aᵀx.
template <int kWidth, bool kAdd, bool kDot>
void sweep(int rows, double alpha, const double* a, int lda, const double* weights, double* y, const double* x,
           double* dots) {
  Pair scaled[kWidth] = {}, totals[kWidth] = {};
  for (int j = 0; kAdd && j < kWidth; ++j) scaled[j] = splat(alpha * weights[j]);
  int i = 0;
  for (; i + 2 <= rows; i += 2) {
    Pair added = kAdd ? load(y + i) : Pair{};
    const Pair factor = kDot ? load(x + i) : Pair{};
    for (int j = 0; j < kWidth; ++j) {
      const Pair entries = load(a + j * lda + i);
      if (kAdd) added += entries * scaled[j];
      if (kDot) totals[j] += entries * factor;
    }
    if (kAdd) store(y + i, added);
  }
  for (int j = 0; i < rows && j < kWidth; ++j) {  // an odd last row
    if (kAdd) y[i] += a[j * lda + i] * scaled[j][0];
    if (kDot) totals[j][0] += a[j * lda + i] * x[i];
  }
  for (int j = 0; kDot && j < kWidth; ++j) dots[j] += alpha * sum(totals[j]);
}

// `weights` and `dots` have an entry for each column, and `y` and `x` one for each row.
template <bool kAdd, bool kDot>
void sweep_columns(int rows, int cols, double alpha, const double* a, int lda, const double* weights, double* y,
                   const double* x, double* dots) {
  int j = 0;
  for (; j + 4 <= cols; j += 4) sweep<4, kAdd, kDot>(rows, alpha, a + j * lda, lda, weights + j, y, x, dots + j);
  for (; j < cols; ++j) sweep<1, kAdd, kDot>(rows, alpha, a + j * lda, lda, weights + j, y, x, dots + j);
}

double dot(int size, const double* x, const double* y) {
  Pair totals[4] = {};
  int i = 0;
  for (; i + 8 <= size; i += 8) {
    for (int lane = 0; lane < 4; ++lane) totals[lane] += load(x + i + 2 * lane) * load(y + i + 2 * lane);
  }
  double total = sum(totals[0] + totals[1] + totals[2] + totals[3]);
  for (; i < size; ++i) total += x[i] * y[i];
  return total;
}

}  // namespace

extern "C" {

double ddot_(const int* n, const double* x, const int* incx, const double* y, const int* incy) {
  return *n <= 0 ? 0 : dot(*n, Contiguous(x, *n, *incx).data(), Contiguous(y, *n, *incy).data());
}

double dnrm2_(const int* n, const double* x, const int* incx) {
  if (*n <= 0) return 0;
  Contiguous vector(x, *n, *incx);
  const double* v = vector.data();
  const double squares = dot(*n, v, v);
  if (std::isnan(squares) || (squares > DBL_MIN / DBL_EPSILON && squares <= DBL_MAX)) return std::sqrt(squares);
  // The squares left the range of a double.
  double largest = 0, total = 0;
  for (int i = 0; i < *n; ++i) largest = std::max(largest, std::abs(v[i]));
  if (largest == 0 || std::isinf(largest)) return largest;
  for (int i = 0; i < *n; ++i) total += (v[i] / largest) * (v[i] / largest);
  return largest * std::sqrt(total);
}

void dgemv_(const char* trans, const int* m, const int* n, const double* alpha, const double* a, const int* lda,
            const double* x, const int* incx, const double* beta, double* y, const int* incy, size_t) {
  if (*m == 0 || *n == 0) return;
  const bool plain = is(trans, 'N');
  Contiguous input(x, plain ? *n : *m, *incx), output(y, plain ? *m : *n, *incy);
  output.scale(*beta);
  const auto run = plain ? sweep_columns<true, false> : sweep_columns<false, true>;
  run(*m, *n, *alpha, a, *lda, input.data(), output.data(), input.data(), output.data());
  output.write_back();
}

void dger_(const int* m, const int* n, const double* alpha, const double* x, const int* incx, const double* y,
           const int* incy, double* a, const int* lda) {
  Contiguous column(x, *m, *incx), row(y, *n, *incy);
  for (int j = 0; j < *n; ++j) add_multiple(*m, *alpha * row.data()[j], column.data(), a + j * *lda);
}

void dsymv_(const char* uplo, const int* n, const double* alpha, const double* a, const int* lda, const double* x,
            const int* incx, const double* beta, double* y, const int* incy, size_t) {
  const bool lower = is(uplo, 'L');
  Contiguous input(x, *n, *incx), output(y, *n, *incy);
  output.scale(*beta);
  const double* u = input.data();
  double* v = output.data();
  for (int first = 0; first < *n; first += 4) {
    const int end = std::min(first + 4, *n);
    for (int j = first; j < end; ++j) {
      for (int i = first; i < end; ++i) v[i] += *alpha * u[j] * ((i >= j) == lower ? a[j * *lda + i] : a[i * *lda + j]);
    }
    // The panel off the diagonal block serves once as itself and once as its transpose.
    const int top = lower ? end : 0, rows = lower ? *n - end : first;
    sweep_columns<true, true>(rows, end - first, *alpha, a + first * *lda + top, *lda, u + first, v + top, u + top,
                              v + first);
  }
  output.write_back();
}
}

}  // namespace blas
