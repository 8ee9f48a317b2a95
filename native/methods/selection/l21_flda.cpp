// L21FLDA: minimise ‖WᵀA − T‖² + λ·Σⱼ‖row j of W‖, where AAᵀ is the within-class scatter and T holds Fisher's
// directions in the space that A whitens. For λ = 0, Fisher's projection leaves no loss.
#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "linalg/weighted_ridge.hpp"
#include "proximal/row_sparsity.hpp"
#include "proximal/shrinkage.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

[[noreturn]] void reject_no_scatter() {
  reject_data("There is no within-class scatter: the rows of each class are all the same. Try L21SDA.");
}

Reduction reduce(const Arguments& in, const Classes& classes) {
  const uword regular_rank = classes.labels().n_elem - classes.count();
  if (regular_rank == 0) reject_no_scatter();
  return {in.matrix("X"), in.text("basis") == "total" ? in.optional_number("pcaEnergy") : std::nullopt, regular_rank};
}

// Factors the scatter of the deviations, unless it is singular or nearly so.
bool factor_if_regular(const mat& deviations, Cholesky& factor) {
  if (is_wide(deviations)) return false;
  const mat scatter = row_gram(deviations);
  return factor.try_factor(scatter) && factor.pivots().min() > 1e-9 * arma::trace(scatter);
}

// T, k×r, from the whitened class means, each times the root of its class's size.
mat fisher_targets(const Arguments& in, const mat& means) {
  Svd between = thin_svd(means);
  const uword rank = arma::accu(between.values > 1e-8 * std::max(between.values[0], 1e-2));
  if (rank == 0) reject_data("The class means are equal along every direction with within-class scatter. Try L21SDA.");
  between.U.resize(between.U.n_rows, in.count_up_to("nComponents", std::min(rank, means.n_cols - 1),
                                                    "the number of directions in which the class means differ"));
  return between.U.t();
}

class L21Flda final : public Solver {
 public:
  explicit L21Flda(const Arguments& in) : L21Flda(in, Classes(in.indices("labels"))) {}

  bool is_done() const override { return !ridge; }

  Step step() override {
    W = ridge->solve(2 * row_lengths(W), lambda);
    const double lengths = arma::accu(row_lengths(W));
    // Without a penalty every step fits exactly, and only the lengths can fall.
    return descent.to(lambda > 0 ? arma::trace(ridge->residual_gram()) + lambda * lengths : lengths);
  }

  void finish(Results& out) override { data.write(out, W); }

 private:
  L21Flda(const Arguments& in, const Classes& classes) : data(reduce(in, classes)) {
    mat means = classes.center(data.X);
    if (squared_norm(data.X) / data.X.n_cols <= 1e-20 * data.total_variance) reject_no_scatter();
    means.each_row() %= arma::sqrt(classes.sizes()).t();
    const bool on_within_axes = in.text("basis") == "within" && in.has("pcaEnergy");

    // Any factor A gives the same W, and Cholesky's is the cheapest.
    if (Cholesky factor; !on_within_axes && factor_if_regular(data.X, factor)) {
      factor.whiten(means);
      const mat T = fisher_targets(in, means);
      factor.unwhiten_directions(W = T.t());
      pose_regression(in, factor.lower(), T);
      return;
    }

    SampleSpan within(std::move(data.X), kScatterCutoff);
    if (on_within_axes) within.keep_first(within.rank_holding(in.number("pcaEnergy")));
    const vec spreads = arma::sqrt(within.scatter());
    const mat T = fisher_targets(in, within.coordinates_of(means).each_col() / spreads);
    if (on_within_axes) {
      W = within.lift(threshold_axes(in, spreads, T));
      return;
    }
    mat A = within.basis();
    W = A * mat(mat(T.t()).each_col() / spreads);
    A.each_row() %= spreads.t();
    pose_regression(in, std::move(A), T);
  }

  void pose_regression(const Arguments& in, mat A, const mat& T) {
    lambda = squared_loss_penalty(in, A, T);
    if (lambda > 0 || !A.is_square()) ridge.emplace(std::move(A)).set_targets(T);
  }

  // On its own axes A is diagonal, so each row of W has a closed form.
  static mat threshold_axes(const Arguments& in, const vec& spreads, const mat& T) {
    mat A(spreads.n_elem, spreads.n_elem, arma::fill::zeros);
    A.diag() += spreads;
    mat correlations = T * A;
    shrink_columns(correlations, squared_loss_penalty(in, A, T) / 2);
    return mat(correlations.t()).each_col() / vec(arma::square(spreads));
  }

  Reduction data;
  mat W;  // starts as Fisher's projection
  double lambda = 0;
  std::optional<WeightedRidge> ridge;  // absent when W has a closed form
  Descent descent;
};

}  // namespace

SUBSPACE_SOLVER(L21Flda);

}  // namespace subspace
