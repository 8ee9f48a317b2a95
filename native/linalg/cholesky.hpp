#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// A = LLᵀ for a positive definite A, of which only the lower triangle is read. Every solve overwrites its argument.
class Cholesky {
 public:
  Cholesky() = default;
  // Throws if A is not positive definite.
  explicit Cholesky(mat A);

  // These factor A + shift·I in the memory of the previous factor. The first throws where the second returns false.
  void factor(const mat& A, double shift = 0);
  bool try_factor(const mat& A, double shift = 0);

  void solve(mat& B) const;                // B ← A⁻¹B
  void solve_from_right(mat& B) const;     // B ← BA⁻¹
  void whiten(mat& B) const;               // B ← L⁻¹B
  void unwhiten_directions(mat& B) const;  // B ← L⁻ᵀB
  void whiten_from_right(mat& B) const;    // B ← BL⁻ᵀ
  void unwhiten_from_right(mat& B) const;  // B ← BL⁻¹
  void whiten_both_sides(mat& B) const;    // B ← L⁻¹BL⁻ᵀ, in the lower triangle only

  mat inverse() const;
  mat lower() const;
  vec pivots() const { return arma::square(L_.diag()); }

 private:
  bool decompose();
  void triangular_solve(const char* side, const char* transpose, mat& B) const;

  mat L_;  // the part above the diagonal holds leftovers
};

}  // namespace subspace
