// FDLSR: DLSR whose targets T are also pulled together within each class. It minimises
//
//   ‖F − T‖² + α‖T − drag(T)‖² + β‖W‖² + λ(2‖T − class means of T‖² + n‖mean of T‖²).
#include "core/operations.hpp"
#include "methods/regression/dlsr.hpp"

namespace subspace {
namespace {

class Fdlsr final : public Dlsr {
 public:
  explicit Fdlsr(const Arguments& in)
      : Dlsr(in),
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

SUBSPACE_SOLVER(Fdlsr);

}  // namespace subspace
