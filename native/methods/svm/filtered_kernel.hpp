// Subspace kernels GQQᵀG, for a centred Gram matrix G and a ridge ρ, under one of two constraints:
//
//   uncorrelated:  Qᵀ(G² + ρG)Q = I        F = G(G + ρI)⁻¹
//   plain:         Qᵀ(G + ρI)Q = I         F = G²(G + ρI)⁻¹
//
// Each of them is a projection of the filtered kernel F onto a few directions of its feature space.
#pragma once

#include "linalg/cholesky.hpp"
#include "methods/svm/kernel_mix.hpp"
#include "statistics/classes.hpp"

namespace subspace {

// Directions in F's feature space.
struct Directions {
  mat Z;         // as combinations of the samples, n×ℓ. They are orthonormal if ZᵀFZ = I.
  mat features;  // FZ: the samples along them

  uword count() const { return Z.n_cols; }
};

class FilteredKernel {
 public:
  // The negative part of an indefinite G is dropped.
  FilteredKernel(const KernelMix& mix, const vec& weights, double ridge, bool uncorrelated);

  mat gram() const;  // F
  Directions directions(const mat& Z) const;
  // The orthonormal directions that hold most of the given ones: at most `limit`, and no more than their rank.
  Directions leading(const Directions& given, uword limit) const;
  // Q, for which GQ = FZ.
  mat coefficients(const mat& Z) const;

 private:
  bool is_spectral() const { return !R_.is_empty(); }

  double rho_;
  bool uncorrelated_;
  double noise_;  // the rounding error of zᵀFz, for a z of unit length

  // Either G and the factor of G + ρI, or from G's eigenpairs, F = RRᵀ and G's eigenvalues.
  mat G_;
  Cholesky factor_;
  mat R_;
  vec lambda_;
};

// L (n×c), for which LLᵀ is the centred label kernel that the option "labelKernel" names.
mat label_factor(const Arguments& in, const Classes& classes);

}  // namespace subspace
