// The span of the eigenvectors of M = diag(D) + RRᵀ with the smallest eigenvalues, for R = XTᵀ with X d×n and T n×n.
#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// What is needed of the projector Π onto that span, which is itself d×d.
struct ProjectorSummary {
  vec diagonal;
  mat gram;  // XᵀΠX
};

// An orthonormal basis (d×count), lowest eigenvalue first. It forms M.
mat lowest_eigenvectors(const vec& D, const mat& R, uword count);

// For d ≫ n this takes O(n²d) time and O(nd) memory, whatever the count.
ProjectorSummary summarize_lowest_subspace(const vec& D, const mat& X, const mat& T, uword count);

}  // namespace subspace
