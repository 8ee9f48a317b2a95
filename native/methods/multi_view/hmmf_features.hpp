// The lower level of a hierarchical model: one centred set of features is x ~ N(Ah, Ψ), given the latent vector h.
#pragma once

#include <optional>

#include "linalg/sample_span.hpp"
#include "methods/multi_view/hmmf_classes.hpp"

namespace subspace {

// A full Ψ is never formed. It is the ridged covariance S of the features less a term of rank q, and in the principal
// axes of the samples S is diagonal, so each round takes O(nrq) for samples of rank r.
class LatentFeatures {
 public:
  // `name` is for errors.
  LatentFeatures(mat centered, CovarianceShape shape, double ridge, std::string name);

  uword width() const { return width_; }
  // The samples at a mean variance of 1 for each feature, in some orthonormal basis.
  const mat& samples() const { return Y; }

  // Fits A and Ψ to the centred posterior means H, with B = E[hhᵀ] given whole and factored. Returns the sum over the
  // samples of log N(x; 0, Ψ), less the ridge's penalty.
  double maximize(const mat& H, const mat& B, const Cholesky& B_factor);

  mat information() const { return A.t() * F; }
  mat evidence() const { return F.t() * Y; }

  // In the original features and units.
  mat loadings() const { return scale_ * lift(A); }
  mat gains() const { return lift(F) / scale_; }
  // Ψ = diag(independent_noise) + NNᵀ, where N has no columns unless Ψ is full.
  vec independent_noise() const;
  mat correlated_noise() const;

 private:
  double fit_full_noise(const mat& B, const Cholesky& B_factor);
  double fit_independent_noise();
  mat lift(const mat& Z) const { return span_ ? span_->lift(Z) : Z; }
  [[noreturn]] void reject_singular_noise() const;

  CovarianceShape shape_;
  double ridge_, scale_;
  uword width_;
  std::string name_;
  std::optional<SampleSpan> span_;
  mat Y;
  vec S, psi;   // the diagonals of S and, unless it is full, of Ψ
  mat C, A, F;  // E[xhᵀ], the loadings CB⁻¹, and the gains Ψ⁻¹A
};

}  // namespace subspace
