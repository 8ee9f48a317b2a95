#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// The eigenpairs of diag(d) + ρzzᵀ, for ρ > 0, ascending and distinct d, and no z of zero. The eigenvalues are the
// roots of 1/ρ + Σ zᵢ²/(dᵢ − λ), one above each d.
class RankOneUpdate {
 public:
  RankOneUpdate(vec d, const vec& z, double rho);

  double value(uword j) const { return origins_[j] + offsets_[j]; }
  // Writes the eigenvector, of length 1.
  void vector(uword j, double* entries) const;

 private:
  void find_root(uword j, const vec& squares, double rho);

  const vec d_;
  // Each root as the nearer d and the way from there, so that dᵢ − λ keeps its digits however small it is.
  vec origins_, offsets_;
  // The z for which the computed roots are exact, which makes the vectors orthogonal (Gu and Eisenstat, 1995).
  vec z_;
};

}  // namespace subspace
