// The covariance Σₘ aₘ·kₘ + (s + floor)·I, in which each kernel kₘ has its own inverse width wₘ.
#pragma once

#include "methods/multi_view/gaussian_process/base_kernels.hpp"

namespace subspace {

class Covariance {
 public:
  // The amplitude is shared equally among the kernels, which are numbered as in BaseKernel.
  Covariance(uvec kernels, double floor, double amplitude, double inverse_width, double noise);

  // The logarithms of every a, of every w, and of s.
  vec parameters;

  // Adds the covariance of samples with the Gram matrix G to the lower triangle of K.
  void add_to(mat& K, const mat& G) const;

  // The gradient in the parameters, from the lower triangle of H = ∂L/∂K. If `dG` is given, adds ∂L/∂G to its lower
  // triangle.
  vec backpropagate(const mat& H, const mat& G, mat* dG = nullptr) const;

  // The a and the w of every BaseKernel, with zeros for those that are not in the mixture.
  vec amplitudes() const { return by_base_kernel(0); }
  vec inverse_widths() const { return by_base_kernel(kernels_.n_elem); }

 private:
  vec by_base_kernel(uword offset) const;
  BaseKernel kernel(uword m) const { return static_cast<BaseKernel>(kernels_[m]); }
  double amplitude(uword m) const { return std::exp(parameters[m]); }
  double inverse_width(uword m) const { return std::exp(parameters[kernels_.n_elem + m]); }
  double noise() const { return std::exp(parameters.back()); }

  uvec kernels_;
  double floor_;
};

// The covariance, without noise, between each column of `references` (a row of the result) and of `queries`.
mat cross_covariance(const vec& amplitudes, const vec& inverse_widths, const mat& references, const mat& queries);

}  // namespace subspace
