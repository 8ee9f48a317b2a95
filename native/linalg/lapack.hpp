// What the wrappers in this folder share: the checks around a LAPACK call, and the routines Armadillo does not declare.
#pragma once

#include "core/armadillo.hpp"
#include "core/error.hpp"

// Fortran's convention: everything by pointer, then one length for each character argument.
extern "C" {
void dtrsm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m, const int* n,
            const double* alpha, const double* a, const int* lda, double* b, const int* ldb, size_t, size_t, size_t,
            size_t);
void dsymv_(const char* uplo, const int* n, const double* alpha, const double* a, const int* lda, const double* x,
            const int* incx, const double* beta, double* y, const int* incy, size_t);
void dsytrd_(const char* uplo, const int* n, double* a, const int* lda, double* d, double* e, double* tau, double* work,
             const int* lwork, int* info, size_t);
}

namespace subspace {

// LAPACK reports success on NaN and returns garbage, so every factorisation checks its input first.
// Data is finite when it arrives, which leaves overflow as the cause.
void require_finite(const mat& A);

inline int rows_of(const mat& A) { return static_cast<int>(A.n_rows); }
inline int cols_of(const mat& A) { return static_cast<int>(A.n_cols); }

// Calls `routine(work, &size)` twice: to ask how much workspace it wants, and to run.
template <typename Routine>
void with_workspace(Routine routine) {
  double wanted = 0;
  int size = -1;
  routine(&wanted, &size);
  if (wanted < 0 || wanted > std::numeric_limits<int>::max()) throw std::bad_alloc();
  size = std::max(1, static_cast<int>(wanted));
  vec work(size, arma::fill::none);
  routine(work.memptr(), &size);
}

}  // namespace subspace
