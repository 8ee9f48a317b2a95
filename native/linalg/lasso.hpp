#pragma once

#include <vector>

#include "core/armadillo.hpp"

namespace subspace {

// Minimises ½‖x − Da‖² + penalty·‖a‖₁ exactly, for one signal x after another in a dictionary D (d×n).
//
// It is Goldfarb and Idnani's active-set method on the dual. Each atom in use correlates with the residual by exactly
// ±penalty. The atom that exceeds this most enters, and any whose coefficient reaches zero on the way leaves. Unlike
// coordinate descent, it is not slowed by atoms that are nearly parallel, as images are.
class Lasso {
 public:
  // D must outlive it. The number of signals tells whether all of DᵀD is worth computing at once.
  Lasso(const mat& D, uword signals);

  // From the correlations Dᵀx.
  vec code(const vec& correlations, double penalty);

 private:
  struct Term {
    uword atom;
    double sign, value;
    vec overlaps;  // its column of DᵀD
    vec factor;    // its column of the upper Cholesky factor of the Gram matrix of the terms
  };

  void enter(uword atom, double sign, double excess);
  void leave(uword position);
  vec express(Term& term) const;

  const mat& D_;
  mat gram_;  // empty if its columns are computed as they are needed
  std::vector<Term> terms_;
};

}  // namespace subspace
