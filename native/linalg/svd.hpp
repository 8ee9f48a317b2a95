#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// The thin decomposition A = U·diag(values)·Vᵀ, largest value first. The columns of U follow the sign rule.
struct Svd {
  mat U;
  vec values;
  mat V;
};

// By divide and conquer (dgesdd), or by the slower QR iteration (dgesvd) where that does not converge.
Svd thin_svd(const mat& A);

// UVᵀ: the matrix with orthonormal columns (or rows, if A is wide) that is nearest to A.
mat polar(const mat& A);

}  // namespace subspace
