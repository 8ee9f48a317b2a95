// DLSR and FDLSR: alternate a ridge regression onto the targets T with the best T for that regression.
//
//   DLSR:   ‖F − drag(F)‖² + β‖W‖²
//   FDLSR:  ‖F − T‖² + α‖T − drag(T)‖² + β‖W‖² + λ(2‖T − class means of T‖² + n‖mean of T‖²)
#include "linalg/ridge.hpp"
#include "linalg/vectors.hpp"
#include "operations.hpp"
#include "proximal/targets.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

class DraggedRegression : public Solver {
 public:
  explicit DraggedRegression(const Arguments& in)
      : DraggedRegression(in, Prepared(in.matrix("X"), in.flag("normalize"), in.flag("fitIntercept"))) {}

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
  DraggedRegression(const Arguments& in, Prepared data)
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

class FisherDraggedRegression final : public DraggedRegression {
 public:
  explicit FisherDraggedRegression(const Arguments& in)
      : DraggedRegression(in),
        alpha(in.number("dragWeight")),
        lambda(in.number("fisherWeight")),
        exact(in.flag("exactTargets")),
        dragged(T),
        class_means(classes.means(T)) {}

 private:
  void update_targets() override {
    T = F + alpha * dragged;
    const double spread_weight = 1 + alpha + 2 * lambda;
    // The Fisher term weighs the within-class, between-class and overall parts of T apart, so each is scaled on its
    // own. The paper's step takes the means from the previous T instead, and needs about twice the rounds.
    if (exact) class_means = classes.means(T);
    const vec overall_mean = class_means * classes.priors();
    mat offsets = class_means * (exact ? 1 / (1 + alpha) - 1 / spread_weight : 2 * lambda / spread_weight);
    offsets.each_col() += overall_mean * (exact ? 1 / (1 + alpha + lambda) - 1 / (1 + alpha) : -lambda / spread_weight);
    for (uword i = 0; i < T.n_cols; ++i) T.col(i) = T.col(i) / spread_weight + offsets.col(classes.of(i));
    drag_targets(dragged = T, classes);
    class_means = classes.means(T);
  }

  double target_cost() override {
    const double within = squared_norm(T) - arma::dot(squared_column_norms(class_means), classes.sizes());
    const double overall = T.n_cols * squared_norm(class_means * classes.priors());
    return alpha * squared_distance(T, dragged) + lambda * (2 * within + overall);
  }

  const double alpha, lambda;
  const bool exact;
  mat dragged, class_means;  // both of the current T
};

}  // namespace

SUBSPACE_SOLVER(DraggedRegression);
SUBSPACE_SOLVER(FisherDraggedRegression);

}  // namespace subspace
