// Gram matrices by SYRK, at half the work of a general product. For the rest, Armadillo's `A.t() * B` is one GEMM.
#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// A rectangle within a matrix, which BLAS can read or write where it lies.
struct Block {
  Block(const double* first, uword rows, uword cols, uword stride)
      : first(const_cast<double*>(first)), rows(rows), cols(cols), stride(stride) {}
  Block(const mat& A) : Block(A.memptr(), A.n_rows, A.n_cols, A.n_rows) {}
  Block t() const;

  double* first;
  uword rows, cols, stride;
  bool is_transposed = false;
};

// C ← keep·C + factor·AB
void multiply_into(Block C, double keep, double factor, Block A, Block B);

// AᵀA: the inner products of the columns.
void column_gram(const mat& A, mat& gram);
mat column_gram(const mat& A);

// AAᵀ: the inner products of the rows.
void row_gram(const mat& A, mat& gram);
mat row_gram(const mat& A);

// SᵀS and SA, where S is X with `origin` taken from each column. S is never held whole.
void shifted_gram(const mat& X, const vec& origin, mat& gram);
void shifted_product(const mat& X, const vec& origin, const mat& A, mat& product);

// With more features than samples, work on the n×n side.
inline bool is_wide(const mat& X) { return X.n_rows > X.n_cols; }

// Whichever of the two is smaller. They share their non-zero eigenvalues. A search remembers it (core/memo.hpp), so
// it is for the samples, not for a matrix that changes at every step.
mat smaller_gram(const mat& X);

}  // namespace subspace
