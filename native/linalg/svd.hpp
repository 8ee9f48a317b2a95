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
Svd svd(const mat& A);

}  // namespace subspace
