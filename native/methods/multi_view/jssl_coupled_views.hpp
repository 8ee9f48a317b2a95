// The linear systems of codes that are pulled towards their mean over the views.
#pragma once

#include "linalg/cholesky.hpp"

namespace subspace {

// One matrix for each view.
using PerView = std::vector<mat>;

// The n×n matrix ZZᵀ, which is formed only if that makes its products cheaper.
class FactoredGram {
 public:
  // `columns` is how many it will be applied to in all.
  FactoredGram(mat factor, double columns);

  void multiply(const mat& X, mat& product) const;
  mat whole() const;

 private:
  mat Z_, whole_;
};

// The factor of G(G + shift·I)⁻¹·scale, for G = ZZᵀ and a Z with orthogonal columns.
mat damped_factor(const mat& Z, double shift, double scale);

// Solves (Gₖ + shift·I)cₖ + τ(cₖ − c̄) = rₖ for all views k at once, where c̄ is the mean of the cₖ. With
// α = τ + shift and Pₖ = (Gₖ + αI)⁻¹, that is cₖ = Pₖrₖ + τPₖc̄: `solve_alone` gives the first term, `couple` the
// second.
class CoupledViews {
 public:
  CoupledViews(const PerView& factors, double tau, double shift, double columns);

  // R ← PₖR
  void solve_alone(size_t view, mat& R);
  // Returns c̄, which lasts until the next call.
  const mat& couple(PerView& C);

 private:
  double tau_, alpha_;
  std::vector<FactoredGram> damped_;  // I − αPₖ
  Cholesky consensus_;                // of I − τ·mean(Pₖ)
  mat mean_, product_;
};

}  // namespace subspace
