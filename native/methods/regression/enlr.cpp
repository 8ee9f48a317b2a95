// ENLR, DENLR and MENLR: minimise ‖WᵀX − T‖² + λ₁‖W‖_* + (λ₂/2)‖W‖² over W and the allowed targets T.
//
// ADMM on the split Z = J, in the span of the samples, where the Z step is a row scaling. The outputs are extrapolated
// with restarted momentum. The paper factors J instead of thresholding it, but that cannot raise the rank of its start,
// c − 1, and DENLR's optimum has rank c.
#include "core/operations.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/sparse_product.hpp"
#include "linalg/vectors.hpp"
#include "proximal/singular_values.hpp"
#include "proximal/targets.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

class Enlr final : public Solver {
 public:
  explicit Enlr(const Arguments& in) : Enlr(in, Prepared(in.matrix("X"), in.flag("normalize"), true)) {}

  Step step() override {
    const double nuclear_norm = mu > 0 ? shrink(J = Z + C, 1) : 0;
    if (relax != nullptr) retarget();
    Z_previous.swap(Z);
    Z = 2 * GT + mu * (J - C);
    Z.each_col() /= curvature;
    if (relax != nullptr) update_momentum();
    if (mu > 0) C += Z - J;
    const double split_gap = mu > 0 ? squared_distance(Z, J) : 0;
    return {loss() + mu * nuclear_norm + lambda2 / 2 * squared_norm(Z),
            relative(std::sqrt(std::max(squared_distance(Z, Z_previous), split_gap)), start_size)};
  }

  void finish(Results& out) override {
    out.vector("mean", mean);
    out.matrix("components", span.lift(Z));
    out.matrix("embedding", Z.t() * G);
  }

 private:
  using TargetRule = void (*)(mat&, const Classes&);

  static TargetRule target_rule(const std::string& name) {
    return name == "dragged" ? drag_targets : name == "margin" ? enforce_margins : nullptr;
  }

  Enlr(const Arguments& in, Prepared data)
      : classes(in.indices("labels")),
        relax(target_rule(in.text("targets"))),
        mu(in.number("nuclearPenalty")),
        lambda2(in.number("ridgePenalty")),
        mean(std::move(data.mean)),
        span(std::move(data.X), 1e-12),
        G(span.take_coordinates()),
        curvature(2 * span.scatter() + lambda2 + mu),
        T(classes.one_hot()),
        GT(G * T.t()),
        Z(2 * (GT.each_col() / curvature)),
        Z_previous(Z),
        J(arma::size(Z), arma::fill::zeros),
        C(J),
        start_size(std::sqrt(squared_norm(Z))) {
    if (span.rank() == 0) reject_identical_rows();
  }

  // The outputs' own part of GTᵀ is a scaling, since GGᵀ is diagonal. Under a margin, few targets differ from them.
  void retarget() {
    Z_ahead = Z + run / (run + 3) * (Z - Z_previous);
    F = Z_ahead.t() * G;
    relax(T = F, classes);
    GT = Z_ahead;
    GT.each_col() %= span.scatter();
    subtract_sparse_product(GT, G, F -= T);
  }

  // The momentum is reset when the step turns the outputs back against their motion.
  void update_momentum() {
    const bool overshot = arma::dot(span.scatter(), row_dots(Z_ahead -= Z, Z - Z_previous)) > 0;
    run = overshot ? 0 : run + 1;
  }

  // As GGᵀ is diagonal, the loss needs no outputs.
  double loss() const {
    return arma::dot(span.scatter(), squared_row_norms(Z)) - 2 * arma::dot(Z, GT) + squared_norm(T);
  }

  const Classes classes;
  const TargetRule relax;  // null for fixed one-hot targets
  const double mu;         // both λ₁ and the penalty on the split, which makes the threshold 1
  const double lambda2;
  const vec mean;
  SampleSpan span;
  const mat G;  // the samples' coordinates in their span, r×n
  const vec curvature;
  mat T, GT;                   // targets (c×n), and GTᵀ
  mat Z, Z_previous, Z_ahead;  // W in the span (r×c), and its extrapolation
  mat J, C;                    // the copy that is thresholded, and its multiplier divided by μ
  mat F;                       // the outputs of that, and then their excess over the targets
  SingularValueShrinkage shrink;
  const double start_size;
  double run = 0;  // steps since the momentum was last reset
};

}  // namespace

SUBSPACE_SOLVER(Enlr);

}  // namespace subspace
