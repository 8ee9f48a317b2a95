#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// Singular-value thresholding: replaces A by the minimiser of ½‖Z − A‖² + threshold·‖Z‖_*.
// A solver keeps one for each matrix that it thresholds, since the last rank tells how much must be decomposed.
class SingularValueShrinkage {
 public:
  // `accuracy` is the error allowed, relative to ‖A‖. From 3e-8 up, the fast way is always good enough.
  explicit SingularValueShrinkage(double accuracy = 1e-11) : accuracy_(accuracy) {}

  // Returns the sum of the result's singular values.
  double operator()(mat& A, double threshold);

  // Of the last result.
  uword rank() const { return rank_; }

 private:
  double through_gram(mat& A, double threshold);
  double through_svd(mat& A, double threshold);

  double accuracy_;
  uword rank_ = 0;
  mat gram_, product_;
};

}  // namespace subspace
