// The kernels that a covariance is mixed from. With an inverse width w, each is a function of u = w·xᵀx′, e = w‖x‖² and
// e′ = w‖x′‖². They are evaluated for one x′ against a run of x at a time, which vectorises and stays in the cache.
#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// Keep in step with src/methods/multi-view/kernel-mixture.ts.
enum class BaseKernel : uword { linear, polynomial, rbf, rational_quadratic, matern32, mlp };
constexpr uword kBaseKernels = 6;

class KernelRun {
 public:
  // `norms` holds ‖x‖² for every x.
  KernelRun(BaseKernel kernel, double w, const vec& norms);

  // Fills the entries from `first` on, given each xᵀx′ and ‖x′‖².
  void evaluate(const double* products, double other_norm, uword first);

  vec value;  // k
  vec slope;  // ∂k/∂u
  // −2·∂k/∂e is pull·damping, where the pull is symmetric in the two samples and the damping depends on x alone.
  vec pull, damping;

 private:
  void evaluate_radial(const double* products, double other_e, uword first);
  void evaluate_mlp(const double* products, double other_e, uword first);

  BaseKernel kernel_;
  double w_;
  vec e_, root_damping_;
};

}  // namespace subspace
