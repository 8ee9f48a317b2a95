// RLAR: over the outputs F = WᵀX + b, targets T that keep a margin, and K neighbours N(i) in each sample's class,
// minimise
//
//   Σᵢ‖Fᵢ − Tᵢ‖ + α·Σⱼ‖row j of W‖ + (β/2K)·Σᵢ Σ_{j ∈ N(i)} ‖Fᵢ − Fⱼ‖
//
// Each length is smoothed by ε, and a step bounds it from above by its square over its present value.
#include "core/operations.hpp"
#include "core/shortcuts.hpp"
#include "linalg/products.hpp"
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
    const auto times_M = [this](const mat& Z) {
      mat product = graph.times_laplacian(Z);
      add_weighted_deviations(Z, product);
      return product;
    };
    mat G(T.n_rows, T.n_cols, arma::fill::zeros);
    add_weighted_deviations(T, G);
    const mat& X = ridge.samples();
    if (kTakesShortcuts && !is_wide(X) && 4 * classes.sizes().max() <= X.n_rows) {
      W = solve_weighted_normal_equations(row_gram(times_root_of_M(X)), X * G.t(), q, alpha);
      F = W.t() * X;
    } else {
      W = ridge.solve_coupled(times_M, G, q, alpha, F);
    }
    b = weighted_mean(T - F);
    F.each_col() += b;
  }

  // XMXᵀ is the Gram matrix of this, at half the work of a product. Once X is centred, M is diag(w) plus the Laplacian,
  // which has a block for each class. Small blocks are cheap to factor.
  mat times_root_of_M(const mat& X) const {
    const vec centre = weighted_mean(X);
    mat result(arma::size(X), arma::fill::none);
    uvec place(X.n_cols);
    auto edge = graph.edges.begin();
    for (uword label = 0, done = 0; label < classes.count(); ++label) {
      const uvec& members = classes.members(label);
      mat centred(X.n_rows, members.n_elem, arma::fill::none);
      for (uword k = 0; k < members.n_elem; ++k) {
        place[members[k]] = k;
        subtract(centred.colptr(k), X.colptr(members[k]), centre.memptr(), X.n_rows);
      }
      Graph links{members.n_elem, {}};
      for (; edge != graph.edges.end() && classes.of(edge->from) == label; ++edge) {
        links.edges.push_back({place[edge->from], place[edge->to], edge->squared_length, edge->weight});
      }
      mat block = links.laplacian();
      block.diag() += w.elem(members);
      multiply_into({result.colptr(done), X.n_rows, members.n_elem, X.n_rows}, 0, 1, centred, Cholesky(block).lower());
      done += members.n_elem;
    }
    return result;
  }

  vec weighted_mean(const mat& Z) const { return vec(Z * w) / arma::accu(w); }

  // Measuring from the weighted mean takes b out of the regression.
  void add_weighted_deviations(const mat& Z, mat& sum) const {
    const vec centre = weighted_mean(Z);
    for (uword i = 0; i < Z.n_cols; ++i) sum.unsafe_col(i) += w[i] * (Z.unsafe_col(i) - centre);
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
