#pragma once

#include <cstddef>

namespace blas {

// A matrix with free strides, so that a transpose is only another view.
struct View {
  double* data;
  int row_step;
  int col_step;

  static View of(const double* data, int leading, bool transposed = false) {
    const View plain{const_cast<double*>(data), 1, leading};
    return transposed ? plain.t() : plain;
  }
  double& operator()(int i, int j) const { return data[i * row_step + j * col_step]; }
  View from(int i, int j) const { return {&(*this)(i, j), row_step, col_step}; }
  View t() const { return {data, col_step, row_step}; }
};

enum class Part { whole, lower, upper };

// C ← beta·C on a part of C (m×n). With beta = 0 it overwrites, so that NaN in fresh memory does no harm.
void scale(int m, int n, double beta, View C, Part part = Part::whole);

// C += alpha·A·B on a part of C (m×n), with A m×k and B k×n.
void add_product(int m, int n, int k, double alpha, View A, View B, View C, Part part = Part::whole);

extern "C" void dtrmm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m,
                       const int* n, const double* alpha, const double* a, const int* lda, double* b, const int* ldb,
                       size_t, size_t, size_t, size_t);

}  // namespace blas
