// The homoscedastic criterion: a kernel is good if, in its feature space, the subclasses of different classes have
// like covariances and distant means. Matrices are in the order of `line_up`, so each subclass is a block.
#pragma once

#include "methods/kernel_discriminant/subclasses.hpp"

namespace subspace {

struct Homoscedasticity {
  double similarity = 0;  // Q₁, the mean over pairs of tr(ΣₐΣᵦ) / (tr Σₐ² + tr Σᵦ²), at most ½
  double separation = 0;  // Q₂, the sum over pairs of pₐpᵦ‖μₐ − μᵦ‖²
  double slope = 0;       // d ln Q / d ln σ, or zero where there is none

  double value() const { return similarity * separation; }
};

Homoscedasticity score_gram(const mat& K, const Subclasses& subclasses);

// For the kernel exp(−D/σ).
Homoscedasticity score_width(const mat& D, double sigma, const Subclasses& subclasses);

}  // namespace subspace
