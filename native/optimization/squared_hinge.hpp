// The linear SVM that minimises ½‖p‖² + τ·Σᵢ max(0, 1 − tᵢ(pᵀxᵢ + b))², by damped Newton steps. For few features.
#pragma once

#include "core/armadillo.hpp"

namespace subspace {

class SquaredHinge {
 public:
  struct Fit {
    vec plane;       // p, then b
    vec shortfalls;  // tᵢ·max(0, 1 − tᵢ(pᵀxᵢ + b))
    double cost;
  };

  SquaredHinge(const mat& X, double tau);

  // For the signs t, each ±1, from the plane `start`.
  Fit solve(const vec& t, vec start) const;

 private:
  Fit measure(const vec& t, vec plane) const;
  mat hessian(const Fit& fit) const;

  mat Z_;  // X over a row of ones
  double tau_;
};

}  // namespace subspace
