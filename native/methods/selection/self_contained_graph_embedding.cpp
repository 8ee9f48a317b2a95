// A linear graph embedding as a regression of the samples on themselves. With M_D = XDXᵀ and M_L = XLXᵀ + εI = GGᵀ:
//
//   ‖(G⁻¹X − BQᵀX)√D‖² + λ·tr(QᵀM_L·Q) + γ·Σⱼ‖row j of Q‖,   subject to BᵀB = I.
//
// Only Q has d rows. All else lives in the span of the samples, in the basis that diagonalises both matrices.
#include <utility>

#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "linalg/weighted_ridge.hpp"
#include "pairwise/graph.hpp"
#include "statistics/classes.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

// The two scatter matrices of a graph, over an orthonormal basis of the samples' span.
struct GraphScatters {
  explicit GraphScatters(const Arguments& in) {
    const std::string kind = in.text("graph");
    Reduction data(in.matrix("X"), std::nullopt);
    // The other two graphs give every sample a degree of 1, and need no list of edges.
    std::optional<Graph> neighbors;
    if (kind == "knn") neighbors = neighbor_graph(data.X, in.count("nNeighbors"));
    const vec degrees = neighbors ? neighbors->degrees() : vec(data.X.n_cols, arma::fill::ones);
    const vec shift = data.X * degrees / arma::accu(degrees);
    data.X.each_col() -= shift;
    mean = data.mean + shift;

    const SampleSpan span(std::move(data.X), kScatterCutoff);
    if (span.rank() == 0) reject_identical_rows();
    basis = span.basis();
    mat Z = span.coordinates();
    total = row_gram(Z.each_row() % arma::sqrt(degrees).t());
    scale = std::sqrt(arma::trace(total) / basis.n_rows);
    total /= square(scale);
    Z /= scale;

    if (neighbors) {
      local = neighbors->times_laplacian(Z) * Z.t();
    } else if (kind == "class") {
      Classes(in.indices("labels")).center(Z);
      local = row_gram(Z);
    } else {
      local.zeros(Z.n_rows, Z.n_rows);
      return;
    }
    epsilon = in.number("shrinkage") * std::max(arma::trace(local), 1e-6 * basis.n_rows) / local.n_rows;
  }

  vec mean;          // weighted by degree, so that no direction gives the constant embedding
  double scale = 1;  // dividing the samples by it makes tr(M_D) = d
  mat basis;
  mat total, local;  // XDXᵀ and XLXᵀ
  double epsilon = 1;
};

class SelfContainedGraphEmbedding final : public Solver {
 public:
  explicit SelfContainedGraphEmbedding(const Arguments& in) : graph(in) {
    const uword rank = graph.basis.n_cols;
    const uword count =
        in.count_up_to("nComponents", rank, "the rank of the centred rows", in.count("usualComponents"));
    mat M_L = graph.local;
    M_L.diag() += graph.epsilon;
    Cholesky G;
    if (!G.try_factor(M_L)) reject_option("The graph's scatter matrix is singular. Raise shrinkage.");
    const Eigen pencil = generalized_eigen(graph.total, G, rank);
    sigma = pencil.values;
    to_eigenbasis = pencil.vectors.t() * M_L;
    lambda = in.number("regularization") * sigma[count - 1];

    const mat leading = pencil.vectors.head_cols(count);
    Q = graph.basis * leading;
    for (uword k = 0; k < count; ++k) Q.unsafe_col(k) *= sigma[k] / (sigma[k] + lambda);
    gamma = in.number("sparsity") * 2 * row_lengths(graph.basis * mat(graph.total * leading)).max();
    if (is_done()) return;

    // CCᵀ = XDXᵀ + λ·XLXᵀ turns the quadratic part into a plain squared loss.
    const Cholesky C(graph.total + lambda * graph.local);
    ridge = WeightedRidge(graph.basis * C.lower());
    to_targets = graph.total * pencil.vectors;
    C.whiten(to_targets);
    objective = rotate();
  }

  bool is_done() const override { return gamma == 0; }

  Step step() override {
    vec allowances = q;
    for (double& value : allowances) value = 1 / (lambda * graph.epsilon + 0.5 * gamma / std::max(value, 1e-12));
    ridge.set_targets(mat(to_targets * B).t());
    Q = ridge.solve(allowances, 1);
    const double previous = std::exchange(objective, rotate());
    return {objective, relative(std::max(previous - objective, 0.0), previous)};
  }

  void finish(Results& out) override {
    fix_signs(Q);
    out.vector("mean", graph.mean);
    out.matrix("components", Q / graph.scale);
    out.vector("featureScores", row_lengths(Q));
  }

 private:
  // Finds the best B for the present Q, and returns the objective there.
  double rotate() {
    const mat inside = graph.basis.t() * Q;
    const mat A = to_eigenbasis * inside;
    const mat pull = A.each_col() % sigma;
    B = polar(pull);
    q = row_lengths(Q);
    const double loss = arma::accu(sigma) + sum_of(A.n_elem, [&](size_t i) { return pull[i] * (A[i] - 2 * B[i]); });
    const double roughness = squared_norm(A) + graph.epsilon * (squared_norm(Q) - squared_norm(inside));
    return loss + lambda * roughness + gamma * arma::accu(q);
  }

  const GraphScatters graph;
  vec sigma;          // M_D·E = M_L·E·diag(σ), with EᵀM_L·E = I
  mat to_eigenbasis;  // E⁻¹
  mat to_targets;     // C⁻¹M_D·E
  double lambda = 0, gamma = 0, objective = 0;
  WeightedRidge ridge{mat()};
  mat Q, B;
  vec q;  // the lengths of the rows of Q
};

}  // namespace

SUBSPACE_SOLVER(SelfContainedGraphEmbedding);

}  // namespace subspace
