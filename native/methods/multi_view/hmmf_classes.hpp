// The upper level of a hierarchical model: in class p the latent vector is h ~ N(μₚ, Σₚ).
#pragma once

#include "linalg/cholesky.hpp"

namespace subspace {

enum class CovarianceShape { full, diagonal, spherical };

CovarianceShape covariance_shape(const std::string& name);

double log_determinant(const Cholesky& factor);

// Features x that are linear in h say two things about it: the evidence t = AᵀΨ⁻¹x, and the information J = AᵀΨ⁻¹A.
// Then h has the posterior N(Vu, V) with u = t + pull, and log p(x | p) = ½uᵀVu + offset + a term that all classes
// share.
struct LatentClass {
  // Fits μ and Σ to the posterior means H of the class's samples. Σ is drawn to I as if by `kappa` further samples.
  void maximize(mat H, const mat& information, CovarianceShape shape, double kappa);

  vec mu;
  Cholesky sigma;
  mat V;     // (Σ⁻¹ + J)⁻¹
  vec pull;  // Σ⁻¹μ
  double offset = 0;
  double penalty = 0;  // (κ/2)(tr Σ⁻¹ + log|Σ| − q)
};

}  // namespace subspace
