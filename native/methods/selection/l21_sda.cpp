// L21SDA, by optimal scoring: minimise ‖BᵀX − ΘᵀY‖² + λ·Σⱼ‖row j of B‖ over the projection B and the class scores Θ,
// where Y is one-hot and the scored labels ΘᵀY are centred, uncorrelated and of unit variance.
//
// Every such Θ is Θ₀E for one full set of scores Θ₀ and an orthonormal E, so a regression onto Θ₀ serves for all of
// them.
#include "core/operations.hpp"
#include "linalg/qr.hpp"
#include "linalg/vectors.hpp"
#include "linalg/weighted_ridge.hpp"
#include "proximal/row_sparsity.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

mat full_scores(const Classes& classes) {
  const vec roots = arma::sqrt(classes.priors());
  mat contrasts = complete_basis(roots, classes.count()).tail_cols(classes.count() - 1);
  contrasts.each_col() /= roots;
  return contrasts;
}

class L21Sda final : public Solver {
 public:
  explicit L21Sda(const Arguments& in)
      : L21Sda(in, Classes(in.indices("labels")), Reduction(in.matrix("X"), std::nullopt)) {}

  Step step() override {
    B = ridge.solve(q, lambda);
    mat losses = ridge.residual_gram();
    if (drops_axes) {
      choose_scores();
      losses = E.t() * mat(losses * E);
    }
    const vec lengths = row_lengths(B);
    q = 2 * lengths;
    // Without a penalty the loss is at its least already, and only the lengths can fall.
    return descent.to(lambda > 0 ? arma::trace(losses) + lambda * arma::accu(lengths) : arma::accu(lengths));
  }

  void finish(Results& out) override {
    if (B.is_empty()) step();
    if (!drops_axes) choose_scores();
    mat Theta = Theta0 * E;
    Theta.each_row() %= fix_signs(B);
    out.vector("mean", mean);
    out.matrix("components", B);
    out.matrix("classScores", Theta);
  }

 private:
  L21Sda(const Arguments& in, const Classes& classes, Reduction data)
      : mean(data.mean), Theta0(full_scores(classes)), q(mean.n_elem, arma::fill::none), ridge(std::move(data.X)) {
    const uword most_axes = std::min(Theta0.n_cols, mean.n_elem);
    k = in.count_up_to("nComponents", most_axes, "the lesser of the features and one fewer than the classes");
    drops_axes = k < most_axes;
    mat T = Theta0.t() * classes.one_hot();
    lambda = squared_loss_penalty(in, ridge.samples(), T);
    ridge.set_targets(std::move(T));
    // Equal allowances, at the size that gives the outputs unit variance.
    q.fill(std::sqrt((drops_axes ? k : Theta0.n_cols) / data.total_variance / q.n_elem));
  }

  // Keeps the k combinations of the full scores that are cheapest to regress on, cheapest first.
  void choose_scores() {
    E = top_eigen(-1 * ridge.cost(), k).vectors;
    B = B * E;
  }

  const vec mean;
  const mat Theta0;  // c×(c − 1)
  vec q;
  WeightedRidge ridge;
  uword k;
  bool drops_axes;  // if not, E changes no row's length and can wait until the end
  double lambda;
  mat B, E;
  Descent descent;
};

}  // namespace

SUBSPACE_SOLVER(L21Sda);

}  // namespace subspace
