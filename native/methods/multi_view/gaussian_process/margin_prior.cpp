#include "methods/multi_view/gaussian_process/label_term.hpp"
#include "optimization/squared_hinge.hpp"

namespace subspace {
namespace {

class MarginPrior final : public LabelTerm {
 public:
  MarginPrior(const Classes& classes, uword q, double lambda, double tau)
      : signs_(classes.one_hot().t()), planes_(q + 1, classes.count()), lambda_(lambda), tau_(tau) {
    for (double& sign : signs_) sign = 2 * sign - 1;
  }

  // The planes are optimal for X, so the gradient may treat them as constants.
  double evaluate(const mat& X, mat& dX) override {
    const SquaredHinge svm(X, tau_);
    mat shortfalls(X.n_cols, planes_.n_cols);
    double cost = 0;
    for (uword c = 0; c < planes_.n_cols; ++c) {
      const SquaredHinge::Fit fit = svm.solve(signs_.col(c), planes_.col(c));
      planes_.col(c) = fit.plane;
      shortfalls.col(c) = fit.shortfalls;
      cost += fit.cost;
    }
    shortfalls *= 2 * lambda_ * tau_;
    dX -= mat(normals() * shortfalls.t());
    return lambda_ * cost;
  }

  double curvature() const override { return lambda_ * tau_; }

  void write(Results& out) const override {
    out.matrix("normals", normals());
    out.vector("intercept", planes_.row(planes_.n_rows - 1).t());
  }

 private:
  mat normals() const { return planes_.head_rows(planes_.n_rows - 1); }

  mat signs_;   // n×c: +1 in a sample's class, and −1 elsewhere
  mat planes_;  // a column for each class, its bias last; they start the next solve
  double lambda_, tau_;
};

}  // namespace

std::unique_ptr<LabelTerm> margin_prior(const ScaledViews& data, const Classes& classes, uword q, const Arguments& in) {
  // The decoders' terms grow with the number of features, so this one must too.
  const double lambda = in.number_or("priorWeight", 5.0 * data.samples.n_rows);
  return std::make_unique<MarginPrior>(classes, q, lambda, in.number("hingeWeight"));
}

}  // namespace subspace
