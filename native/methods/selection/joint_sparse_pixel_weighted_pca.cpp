// Joint sparse pixel-weighted PCA, with a projection Q and a recovery P, both d×r:
//
//   Σⱼ‖row j of X − PQᵀX‖ + λ·Σⱼ‖row j of Q‖ + β·Σⱼ‖row j of Q‖²/wⱼ,   subject to Pᵀdiag(w)P = I.
//
// The weights w follow the residuals, so the objective moves with the solution and need not fall.
#include <utility>

#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "linalg/weighted_ridge.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

class JointSparsePixelWeightedPca final : public Solver {
 public:
  explicit JointSparsePixelWeightedPca(const Arguments& in)
      : lambda(in.number("sparsity")), beta(in.number("regularization")), weight_floor(in.number("weightFloor")) {
    Reduction data(in.matrix("X"), std::nullopt);
    mean = data.mean;
    const SampleSpan span(std::move(data.X), kScatterCutoff);
    if (span.rank() == 0) reject_identical_rows();
    const uword count =
        in.count_up_to("nComponents", span.rank(), "the rank of the centred rows", in.count("usualComponents"));

    mat F = span.basis();
    Q = P = axes = F.head_cols(count);
    // With a mean sum of squares of 1 for a feature, λ and β mean the same for any data.
    const vec scatter = span.scatter() / (span.total_scatter() / F.n_rows);
    F.each_row() %= arma::sqrt(scatter).t();
    ridge = WeightedRidge(std::move(F));
    w.ones(Q.n_rows);
    q.zeros(Q.n_rows);
    allowances = w / (lambda + beta);
  }

  Step step() override {
    const mat& F = ridge.samples();
    if (!errors.is_empty()) reweight();
    const vec roots = arma::sqrt(w);

    axes.each_col() %= roots;
    mat T = axes.t() * F;
    const double wanted = squared_norm(T);
    ridge.set_targets(std::move(T));
    Q = ridge.solve(allowances, 1);
    const mat Y = ridge.outputs();
    if (squared_norm(Y) <= kEpsilon * wanted) {
      reject_option("The penalties switch every feature off. Lower sparsity or regularization.");
    }

    mat pull = F * Y.t();
    pull.each_col() %= roots;
    P = axes = polar(pull);
    P.each_col() /= roots;

    multiply_into(residuals = F, -1, 1, P, Y);
    errors = row_lengths(residuals);
    const vec previous = std::exchange(q, row_lengths(Q));
    const double objective =
        sum_of(q.n_elem, [&](size_t j) { return errors[j] + lambda * q[j] + beta * square(q[j]) / w[j]; });
    return {objective, std::sqrt(relative(squared_distance(q, previous), squared_norm(q)))};
  }

  void finish(Results& out) override {
    P.each_row() %= fix_signs(Q);
    out.vector("mean", mean);
    out.matrix("components", Q);
    out.matrix("recovery", P.t());
    out.vector("weights", w);
  }

 private:
  // Without the floor, a feature that is constant or fitted exactly would take all the weight.
  void reweight() {
    const double least_error = std::max(weight_floor * arma::accu(errors) / errors.n_elem, 1e-8);
    for (uword j = 0; j < w.n_elem; ++j) {
      w[j] = 0.5 / std::max(errors[j], least_error);
      allowances[j] = 1 / (0.5 * lambda / std::max(q[j], 1e-12) + beta / w[j]);
    }
  }

  const double lambda, beta, weight_floor;
  vec mean;
  WeightedRidge ridge{mat()};  // on F (d×rank), which stands in for the scaled X since FFᵀ = XXᵀ
  mat Q, P;
  mat axes;        // diag(√w)·P, which is orthonormal, and is what carries over when w changes
  mat residuals;   // PQᵀF − F
  vec errors, q;   // the lengths of the rows of the residuals and of Q
  vec w;           // as the latest step used them
  vec allowances;  // the inverse of each feature's ridge
};

}  // namespace

SUBSPACE_SOLVER(JointSparsePixelWeightedPca);

}  // namespace subspace
