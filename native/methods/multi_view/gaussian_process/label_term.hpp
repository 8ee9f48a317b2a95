#pragma once

#include <memory>

#include "methods/multi_view/gaussian_process/scaled_views.hpp"

namespace subspace {

// The part of a latent variable model's objective that knows the classes. It is unchanged by a rotation of X.
class LabelTerm {
 public:
  virtual ~LabelTerm() = default;

  // Its value at the latent points X. It adds its gradient to dX.
  virtual double evaluate(const mat& X, mat& dX) = 0;
  // About how large its second derivative is in one entry of X.
  virtual double curvature() const = 0;
  // Saves what it learnt at the last X.
  virtual void write(Results& /*out*/) const {}
};

// SAGP's (β/2)·tr(XLXᵀ), where L sums the views' normalised Laplacians of the graph that links each class.
std::unique_ptr<LabelTerm> graph_prior(const ScaledViews& data, const Classes& classes, uword q, const Arguments& in);

// MKSGP's λ times the least cost of linear SVMs that each set one class against the rest.
std::unique_ptr<LabelTerm> margin_prior(const ScaledViews& data, const Classes& classes, uword q, const Arguments& in);

}  // namespace subspace
