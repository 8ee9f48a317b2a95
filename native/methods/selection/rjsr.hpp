// RJSR: minimise Σᵢ‖ABᵀxᵢ + h − yᵢ‖ + α·Σⱼ‖row j of B‖ over the projection B, an orthonormal A and the intercept h.
// Each length is smoothed, and a step bounds it from above by its square over its present value.
#pragma once

#include "core/solver.hpp"
#include "statistics/reduction.hpp"

namespace subspace {

// The steps for A and h. A subclass says what B may be, and calls a `start` from its constructor.
class Rjsr : public Solver {
 public:
  Step step() final;
  void finish(Results& out) final { data.write(out, B); }

 protected:
  explicit Rjsr(const Arguments& in);

  void start(mat projection, mat rotation);
  // From a ridge regression of reduced rank.
  void start_from_ridge(const Arguments& in);

  // Lowers tr(BᵀHB) − 2·tr(BᵀZ), where H is the weighted scatter of the samples plus α·diag(1/q).
  virtual void update_projection(const mat& Z) = 0;
  // CᵀHC as one Gram matrix, from Z = CᵀX and Cᵀ. An empty Cᵀ leaves out the penalty.
  mat curvature(const mat& Z, const mat& Ct);

  const Reduction data;  // its X is p×n
  mat Y;                 // the centred one-hot labels, c×n
  double alpha;
  mat B;  // p×k
  vec q;  // the smoothed lengths of its rows

 private:
  double reweigh();

  mat A;    // c×k
  vec w;    // the weight of each sample
  mat BtX;  // BᵀX
  mat R;    // the residuals, c×n
  mat Yw, weighted;
  double residual_smoothing, row_smoothing = 0;
  double objective = 0;
};

}  // namespace subspace
