#pragma once

#include "core/solver.hpp"
#include "linalg/cholesky.hpp"
#include "methods/svm/kernel_mix.hpp"

namespace subspace {

// Newton's method for the weights under which a mix of kernels fits the targets L (n×c) best:
//
//   minimise h(μ) = tr(Lᵀ(I + G(μ)/ρ)⁻¹L) over the simplex, which is a convex problem.
class MixWeights {
 public:
  MixWeights(const KernelMix& mix, mat targets, double ridge, vec start);

  const vec& weights() const { return mu; }
  // A bound on how far h is above its minimum, relative to h.
  double gap() const;
  Step step();

 private:
  double evaluate(const vec& weights);
  void differentiate();

  const KernelMix& mix;
  const mat L;
  const double rho;
  vec mu;
  Cholesky factor;  // of G + ρI, at the weights last evaluated
  mat B;            // (I + G/ρ)⁻¹L, likewise
  double h;
  vec gradient;
  mat hessian;
};

// The same, run to its end.
vec best_mix_weights(const KernelMix& mix, const mat& targets, double ridge, const vec& start);

}  // namespace subspace
