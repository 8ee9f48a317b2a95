// RLAR: over the outputs F = WᵀX + b, targets T that keep a margin, and K neighbours N(i) in each sample's class,
// minimise
//
//   Σᵢ‖Fᵢ − Tᵢ‖ + α·Σⱼ‖row j of W‖ + (β/2K)·Σᵢ Σ_{j ∈ N(i)} ‖Fᵢ − Fⱼ‖
//
// Each length is smoothed by ε, and a step bounds it from above by its square over its present value.
#include "core/operations.hpp"
#include "linalg/vectors.hpp"
#include "linalg/weighted_ridge.hpp"
#include "pairwise/graph.hpp"
#include "pairwise/neighbors.hpp"
#include "proximal/row_sparsity.hpp"
#include "proximal/targets.hpp"
#include "statistics/moments.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

class Rlar final : public Solver {
 public:
  explicit Rlar(const Arguments& in)
      : Rlar(in, Reduction(Prepared(in.matrix("X"), in.flag("normalize"), false).X, std::nullopt)) {}

  Step step() override {
    regress();
    enforce_margins(T = F, classes);
    const vec residuals = column_lengths(F - T, epsilon);
    w = 1 / residuals;
    q = row_lengths(W, epsilon);
    return descent.to(arma::accu(residuals) + alpha * arma::accu(q) + link_classmates(F));
  }

  void finish(Results& out) override {
    if (W.is_empty()) regress();
    out.vector("mean", mean);
    out.matrix("components", W / scale);
    out.vector("intercept", b);
    out.matrix("embedding", F);
  }

 private:
  Rlar(const Arguments& in, Reduction data)
      : classes(in.indices("labels")),
        mean(data.mean),
        scale(std::sqrt(data.total_variance)),
        ridge(std::move(data.X /= scale)),
        alpha(in.has("sparsityPenalty") ? in.number("sparsityPenalty") / scale
                                        : in.number("sparsity") * robust_loss_slope(ridge.samples(), classes)),
        beta(in.number("locality")),
        epsilon(in.number("smoothing")),
        K(in.count_or("nNeighbors", classes.sizes().min() > 10 ? 7 : 3)),
        T(classes.one_hot()),
        w(T.n_cols, arma::fill::ones),
        q(mean.n_elem, arma::fill::ones),
        graph{T.n_cols, {}} {
    link_classmates(ridge.samples());
  }

  void regress() {
    const vec diagonal = w + graph.degrees();
    const auto times_M = [&](const mat& Z) {
      mat product = weighted_deviations(Z, diagonal);
      for (const Edge& edge : graph.edges) {
        subtract_multiple(product.colptr(edge.from), edge.weight, Z.colptr(edge.to), Z.n_rows);
        subtract_multiple(product.colptr(edge.to), edge.weight, Z.colptr(edge.from), Z.n_rows);
      }
      return product;
    };
    W = ridge.solve_coupled(times_M, weighted_deviations(T, w), q, alpha, F);
    b = weighted_mean(T - F);
    F.each_col() += b;
  }

  vec weighted_mean(const mat& Z) const { return vec(Z * w) / arma::accu(w); }

  // Z·(diag(diagonal) − wwᵀ/Σw). Measuring from the weighted mean takes b out of the regression.
  mat weighted_deviations(const mat& Z, const vec& diagonal) const {
    const vec centre = weighted_mean(Z);
    mat result(arma::size(Z), arma::fill::none);
    for (uword i = 0; i < Z.n_cols; ++i) {
      result.unsafe_col(i) = diagonal[i] * Z.unsafe_col(i);
      subtract_multiple(result.colptr(i), w[i], centre.memptr(), Z.n_rows);
    }
    return result;
  }

  // Links each sample to its nearest classmates among the `points`, and returns the objective's last term.
  double link_classmates(const mat& points) {
    if (beta == 0) return 0;
    graph.edges.clear();
    double cost = 0;
    for (uword label = 0; label < classes.count(); ++label) {
      const uvec& members = classes.members(label);
      const uword count = std::min(K, members.n_elem - 1);
      const Neighbors near = nearest_neighbors(points.cols(members), count);
      for (uword edge = 0; edge < near.indices.n_elem; ++edge) {
        const double squared_length = near.squared_distances[edge];
        const double share = beta / (2.0 * count), length = std::sqrt(squared_length + square(epsilon));
        graph.edges.push_back({members[edge / count], members[near.indices[edge]], squared_length, share / length});
        cost += share * length;
      }
    }
    return cost;
  }

  const Classes classes;
  const vec mean;
  const double scale;  // X is divided by this, so that the unit weights at the start mean the same for any data
  WeightedRidge ridge;
  const double alpha, beta, epsilon;
  const uword K;
  mat W, F, T;
  vec b;
  vec w, q;  // the weight of each sample, and the allowance of each feature
  Graph graph;
  Descent descent;
};

}  // namespace

SUBSPACE_SOLVER(Rlar);

}  // namespace subspace
