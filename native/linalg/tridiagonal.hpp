#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// A = QTQᵀ for a symmetric A, with a tridiagonal T and an orthogonal Q that is kept as Householder reflections.
class Tridiagonal {
 public:
  // Only the lower triangle is read.
  explicit Tridiagonal(mat A);

  void rotate(mat& B) const;       // B ← QB
  void rotate_back(mat& B) const;  // B ← QᵀB

  // T is `scale` times these, the largest of which is about 1. Entry i of the second lies between rows i and i + 1.
  vec diagonal, off_diagonal;
  double scale = 1;

 private:
  void reduce_in_cache();
  void reduce_in_blocks();
  // How many reflections are applied at once.
  uword run_length() const { return diagonal.n_elem < 512 ? 32 : 96; }
  void reflect(uword first, bool transposed, mat& B) const;

  // Reflection j is I − weights_[j]·vvᵀ, where v is 1 in row j + 1 and column j of this below that.
  mat reflections_;
  vec weights_;
};

}  // namespace subspace
