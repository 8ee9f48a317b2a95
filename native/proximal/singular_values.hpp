#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// Singular-value thresholding: replaces A by the minimiser of ½‖Z − A‖² + threshold·‖Z‖_*.
class SingularValueShrinkage {
 public:
  // `accuracy` is the error allowed, relative to ‖A‖. From 3e-8 up, the fast way is always good enough.
  explicit SingularValueShrinkage(double accuracy = 1e-11) : accuracy_(accuracy) {}

  // Returns the sum of the result's singular values.
  double operator()(mat& A, double threshold);

  // The same for a square matrix that may be block diagonal in some order, as the graph of separate clusters is.
  double by_blocks(mat& A, double threshold);

  // Of the last result, or of its last block.
  uword rank() const { return rank_; }

 private:
  double through_gram(mat& A, double threshold);
  double through_svd(mat& A, double threshold);

  double accuracy_;
  uword rank_ = 0;
};

}  // namespace subspace
