// Ridge regression with a penalty for each feature: minimise ‖WᵀX − T‖² + penalty·Σⱼ‖row j of W‖²/qⱼ.
//
// Renewing each allowance qⱼ as twice the length of row j descends on the row-sparse penalty·Σⱼ‖row j of W‖. For a
// given ridge δⱼ on each feature, pass qⱼ = 1/δⱼ and a penalty of 1. Nothing divides by q, so a zero switches its
// feature off. The penalty is raised to 1e-12 of the mean diagonal that it is added to, so zero gives the limit of
// small penalties.
#pragma once

#include <functional>

#include "linalg/cholesky.hpp"

namespace subspace {

// Solves a d×d system, or an n×n one if X (d×n) is wide.
class WeightedRidge {
 public:
  explicit WeightedRidge(mat X) : X_(std::move(X)) {}

  const mat& samples() const { return X_; }

  // T is k×n. Set it before the first solve, and again whenever it changes.
  void set_targets(mat T);
  // W, which is d×k and lasts until the next solve.
  const mat& solve(const vec& q, double penalty);

  mat outputs() const;  // WᵀX, of the last solve

  // Two k×k matrices from the residuals R = T − WᵀX of the last solve.
  mat residual_gram() const;  // RRᵀ, whose trace is the loss
  mat cost() const;           // TRᵀ, whose trace is the loss plus the weighted penalty

  // For a loss that couples the samples: tr(FMFᵀ) − 2·tr(FGᵀ) of the outputs F = WᵀX, with M positive semidefinite.
  // `times_M` maps Z to ZM. It needs no targets, and also gives F.
  const mat& solve_coupled(const std::function<mat(const mat&)>& times_M, const mat& G, const vec& q, double penalty,
                           mat& F);

 private:
  void form_sample_gram(const vec& q);
  void weights_from(const mat& multipliers, const vec& q);

  mat X_, T_, W_;
  mat gram_;                 // XXᵀ, or for a wide X the latest Xᵀdiag(q)X
  mat cross_, target_gram_;  // XTᵀ and TTᵀ, unless X is wide
  mat residuals_;            // Rᵀ, if X is wide
  vec energies_;             // each feature's sum of squares
  mat scaled_;
  Cholesky factor_;
};

// The same W from the normal equations alone: the lower triangle of `gram` is that of XXᵀ, and `cross` is XTᵀ.
mat solve_weighted_normal_equations(mat gram, mat cross, const vec& q, double penalty);

}  // namespace subspace
