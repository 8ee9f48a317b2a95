#pragma once

#include "linalg/cholesky.hpp"

namespace subspace {

// L = (d/2)·log|K| + ½·tr(YK⁻¹Yᵀ): but for a constant, the negative log-likelihood of d independent draws, the rows of
// Y, from a Gaussian process with the covariance K. Any Y with the same YᵀY will do, so it may have fewer than d rows.
class Likelihood {
 public:
  // Reads the lower triangle of K. Infinite, with H and A left as they were, unless K is positive definite.
  double evaluate(const mat& K, const mat& Y, double d);

  mat H;  // ∂L/∂K
  mat A;  // ∂L/∂Y = YK⁻¹

 private:
  Cholesky factor_;
};

}  // namespace subspace
