// Codes for a query y in the training samples D, in two parts: minimise over the views k
//   Σ ‖yₖ − Dₖ(cₖ + sₖ)‖² + τ‖cₖ − c̄‖² + λ‖cₖ‖₁ + rλ‖sₖ‖₁.
// The features enter only through Gₖ = DₖᵀDₖ, given by its factor, and bₖ = Dₖᵀyₖ. Each query is a column.
#pragma once

#include "methods/multi_view/jssl_coupled_views.hpp"

namespace subspace {

struct JointCodes {
  PerView similar, specific;  // c and s
};

struct CodingProblem {
  PerView factors;
  double tau, lambda, ratio;
};

// A fixed number of rounds under a growing penalty. It stops short of the minimum, and that is what couples the views.
JointCodes code_by_schedule(const CodingProblem& problem, const PerView& B, uword rounds, uword inner_steps);

// ADMM with a fixed penalty, which reaches the minimum. Each query stops by itself.
JointCodes code_exactly(const CodingProblem& problem, PerView B, uword rounds, double tolerance);

}  // namespace subspace
