#pragma once

#include "linalg/cholesky.hpp"

namespace subspace {

// Minimises ‖WᵀX − T‖² + penalty·‖W‖² for any number of target matrices T (c×n) on one X (d×n).
// It factors the smaller Gram matrix. Where even the penalty leaves that singular, W is the solution of least norm.
class Ridge {
 public:
  struct Fit {
    mat coefficients;  // Wᵀ (c×d), or for a wide X the multipliers A (c×n) with W = XAᵀ
    mat outputs;       // WᵀX
  };

  Ridge(mat X, double penalty);

  // Trades one inversion for solves that are a single product each. Worth it from a handful of solves on.
  void expect_many_solves();

  void solve(const mat& T, Fit& fit) const;
  mat solve_for_weights(const mat& T) const;

  mat weights(const Fit& fit) const { return weights_from(fit.coefficients); }
  // ‖W‖² and ‖W₁ − W₂‖², without forming W.
  double squared_weight_norm(const Fit& fit) const;
  double squared_weight_change(const Fit& a, const Fit& b) const;

 private:
  void solve_for_coefficients(const mat& T, mat& coefficients) const;
  mat weights_from(const mat& coefficients) const;

  mat X_;
  double penalty_;
  Cholesky factor_;
  mat inverse_;  // takes over from the factor when it is not empty
  bool truncated_ = false;
};

}  // namespace subspace
