// DLSR: alternates a ridge regression onto the targets T with the best T for that regression, to minimise
//
//   ‖F − drag(F)‖² + β‖W‖².
#pragma once

#include "core/solver.hpp"
#include "linalg/ridge.hpp"
#include "linalg/vectors.hpp"
#include "proximal/targets.hpp"
#include "statistics/moments.hpp"

namespace subspace {

class Dlsr : public Solver {
 public:
  explicit Dlsr(const Arguments& in)
      : Dlsr(in, Prepared(in.matrix("X"), in.flag("normalize"), in.flag("fitIntercept"))) {}

  Step step() override {
    update_targets();
    std::swap(fit, previous_fit);
    regress();
    const double weight_norm = ridge.squared_weight_norm(fit);
    return {squared_distance(F, T) + beta * weight_norm + target_cost(),
            std::sqrt(relative(ridge.squared_weight_change(fit, previous_fit), weight_norm))};
  }

  void finish(Results& out) override {
    out.vector("mean", mean);
    out.matrix("components", ridge.weights(fit));
    out.vector("intercept", intercept);
    out.matrix("embedding", F);
  }

 protected:
  virtual void update_targets() { drag_targets(T = F, classes); }
  virtual double target_cost() { return 0; }

  const Classes classes;
  mat T;  // targets, c×n
  mat F;  // outputs WᵀX + intercept

 private:
  Dlsr(const Arguments& in, Prepared data)
      : classes(in.indices("labels")),
        T(classes.one_hot()),
        beta(in.number("ridgePenalty")),
        has_intercept(in.flag("fitIntercept")),
        mean(std::move(data.mean)),
        ridge(std::move(data.X), beta),
        intercept(classes.count(), arma::fill::zeros) {
    if (in.count("maxIter") > 0) ridge.expect_many_solves();
    regress();
  }

  void regress() {
    F = T;
    if (has_intercept) intercept = center(F);
    ridge.solve(F, fit);
    F = fit.outputs;
    if (has_intercept) F.each_col() += intercept;
  }

  const double beta;
  const bool has_intercept;
  const vec mean;
  Ridge ridge;
  Ridge::Fit fit, previous_fit;
  vec intercept;
};

}  // namespace subspace
