#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// Gaussian elimination with row exchanges, for a square matrix.
class Lu {
 public:
  explicit Lu(mat A);

  // B ← A⁻¹B. Throws if A is singular to working precision.
  void solve(mat& B) const;

  // Row i of lower()·upper() is row permutation()[i] of A.
  mat lower() const;
  mat upper() const { return arma::trimatu(factors_); }
  uvec permutation() const;

 private:
  mat factors_;
  std::vector<int> exchanges_;
  bool singular_ = false;
};

}  // namespace subspace
