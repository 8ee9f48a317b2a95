#pragma once

#include "core/call.hpp"

namespace subspace {

// Bᵀ(G + λI)⁻¹A for many λ. The symmetric G is reduced once to QTQᵀ with a tridiagonal T, which is the first half of an
// eigendecomposition and all that is needed here: each λ then costs one sweep over B and one product.
class RidgePath {
 public:
  RidgePath(mat G, mat A, mat B);

  // Empty if G + λI is too near to singular for the result to be trusted.
  mat at(double lambda) const;

 private:
  vec diagonal_, off_diagonal_;
  mat A_, Bt_;  // QᵀA and BᵀQ
};

// The λ for which ridge regression onto the targets T (c×n) has the least leave-one-out squared error. The samples
// enter as the positive eigenpairs of their n×n Gram matrix. With an intercept, they and T must be centred.
// Samples and targets that were scaled by the roots of weights come with each one's share of the total weight.
double leave_one_out_penalty(const vec& values, const mat& vectors, const mat& T, bool has_intercept,
                             const vec& shares = {});

// For each of the `values` of an option, writes the class with the highest score for each query, as a row of
// "predictions". `scores` gives a column for each query, or nothing where only an ordinary fit will do: that row is −1.
void predict_along(const vec& values, uword queries, Results& out, const std::function<mat(double value)>& scores);

}  // namespace subspace
