// The objective of SAGP and MKSGP. For latent points X (q×n), views Yᵥ and the Likelihood gp(K, Y), it is
//
//   Σᵥ gp(Kᵥ(X), Yᵥ)  +  gp(Σᵥ K′ᵥ(Yᵥ), X)  +  a term on the labels,
//
// that is, decoders from X to each view and an encoder back. Independent encoders have Σᵥ gp(K′ᵥ(Yᵥ), X) instead.
#pragma once

#include "methods/multi_view/gaussian_process/covariance.hpp"
#include "methods/multi_view/gaussian_process/label_term.hpp"
#include "methods/multi_view/gaussian_process/likelihood.hpp"
#include "optimization/lbfgs.hpp"

namespace subspace {

// Its variables are U (q×n), then the parameters of each view's decoder, then those of each view's encoder.
// X is U, centred and whitened unless "whiten" is off: left free, X would lower the objective for ever by shrinking.
class LatentModel final : public Differentiable {
 public:
  explicit LatentModel(const Arguments& in);

  const vec& start() const { return start_; }
  // For each variable, about the inverse of the objective's curvature.
  vec scales() const;
  // The number of values in the data, with which the objective grows.
  double size() const { return data_.samples.n_elem; }

  double evaluate(const vec& x, vec& gradient) override;

  // Saves the model at x, in the form that the operation encodeViews takes.
  void write(const vec& x, Results& out);

 private:
  bool move_to(const vec& x);
  double evaluate_decoders(double*& gradient);
  double evaluate_encoders(double*& gradient);
  void pull_back_through_whitening();

  ScaledViews data_;
  bool whiten_;
  uword views_per_encoder_;
  std::vector<Covariance> covariances_;  // V decoders, then V encoders
  std::unique_ptr<LabelTerm> label_term_;
  vec start_;

  mat X_, dX_;
  Cholesky spread_;  // of the centred U: UUᵀ/n = RRᵀ, and X = R⁻¹U
  mat G_, dG_, K_;   // XᵀX, the gradient in it, and the covariance at hand
  Likelihood likelihood_;
  mat duals_;  // XK⁻¹ of each encoder, one under another
};

}  // namespace subspace
