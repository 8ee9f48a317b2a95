#pragma once

#include <deque>

#include "kernel/feature_space.hpp"

namespace subspace {

// One or more kernels, each on its own range of the features. Their centred Gram matrices Gᵢ are scaled to trace n,
// so that weights μ on the simplex mix them on equal terms: G = Σ μᵢGᵢ.
class KernelMix {
 public:
  // From "X" and "kernels", as src/methods/svm/kernel-mix.ts gives them.
  explicit KernelMix(const Arguments& in);

  uword count() const { return scales_.n_elem; }
  vec equal_weights() const { return vec(count(), arma::fill::value(1.0 / count())); }

  // A lone linear kernel on few features comes as its eigenpairs, and has no Gram matrix. Otherwise these are empty.
  const Eigen& thin_spectrum() const { return thin_spectrum_; }
  const mat& gram(uword i) const { return grams_[i]; }
  mat mixed_gram(const vec& weights) const;

  // Saves x ↦ Qᵀ Σ μᵢkᵢ(x) as the kernels' own maps, joined along their inputs.
  void write(Results& out, const vec& weights, const mat& Q) const;

 private:
  std::deque<FeatureSpace> spaces_;
  std::deque<mat> grams_;
  vec scales_;
  Eigen thin_spectrum_;
};

}  // namespace subspace
