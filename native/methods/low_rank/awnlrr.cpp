// AWNLRR: minimise Σ S⊙(X − XZᵀ)² + ½λ₁‖S‖² + λ₂‖Z‖_* + λ₃·Σ D⊙Z by ADMM, where every column of S and of Z is on the
// simplex and Z has a zero diagonal. Column i of Z is sample i's part in each other sample: the paper's Z transposed.
#include "clustering/lloyd.hpp"
#include "clustering/spectral.hpp"
#include "coding/representation.hpp"
#include "core/operations.hpp"
#include "core/shortcuts.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/sparse_product.hpp"
#include "linalg/vectors.hpp"
#include "optimization/penalty.hpp"
#include "pairwise/distances.hpp"
#include "pairwise/neighbors.hpp"
#include "proximal/simplex.hpp"
#include "proximal/singular_values.hpp"

namespace subspace {
namespace {

class Awnlrr final : public Solver {
 public:
  explicit Awnlrr(const Arguments& in)
      : X(in.matrix("X") / typical_length(in.matrix("X"))),
        split(in.text("solver") == "split"),
        mu(in, in.number("penalty") / X.n_rows),
        shrink(in.number("tol")) {
    squared_distances(X, D);
    if (D.max() == 0) reject_data("The rows are all the same, so there is nothing to cluster.");
    link_neighbors(std::min(in.count("nNeighbors"), X.n_cols - 1));

    // The loss is an average over the features, so the other terms are divided by their number.
    const double spacing = inner(D, Z) / X.n_cols, unit = spacing > 0 ? spacing : 1;
    lambda1 = in.number("weightSmoothing") * unit;
    lambda2 = in.number("lowRank") * unit / X.n_rows;
    lambda3 = in.number("locality") / X.n_rows;

    Cholesky factor;
    factor.factor(column_gram(X), split ? 2 : 1);
    A = factor.inverse();
    P = X * A;
    if (!split) {
      DA = D * A;
      K.swap(A *= -1);
      K.diag() += 1;
    }
    Y = Z;
    measure_residual(Z);
    E = R;
    C1.zeros(arma::size(X));
    C2.zeros(arma::size(Z));
    if (split) C3 = C2;
  }

  Step step() override {
    weigh(E);
    update_errors();
    U = Z + C2 / mu;
    const double nuclear_norm = lambda2 > 0 ? shrink.by_blocks(U, lambda2 / mu) : 0;
    previous.swap(Z);
    split ? update_graph_exactly() : update_graph_as_published();
    measure_residual(Z);

    const double gap =
        std::max({ascend(C1, R, E), ascend(C2, Z, U), split ? ascend(C3, Z, Y) : 0, squared_distance(Z, previous)});
    mu.grow();
    return {objective(E, nuclear_norm), std::sqrt(gap / X.n_cols)};
  }

  void finish(Results& out) override {
    measure_residual(Y);
    weigh(R);
    out.matrix("graph", Y);
    out.matrix("weights", S);
    out.number("objective", objective(R, lambda2 > 0 ? shrink.by_blocks(U = Y, 0) : 0));
  }

 private:
  static double inner(const mat& P, const mat& Q) { return dot(P.memptr(), Q.memptr(), P.n_elem); }

  void link_neighbors(uword count) {
    const umat nearest = nearest_neighbors(X, count).indices;
    Z.zeros(X.n_cols, X.n_cols);
    for (uword i = 0; i < X.n_cols; ++i) {
      for (uword k = 0; k < count; ++k) Z.at(nearest.at(k, i), i) = 1.0 / count;
    }
  }

  void weigh(const mat& errors) {
    S.set_size(arma::size(X));
    for (uword i = 0; i < S.n_elem; ++i) S[i] = -square(errors[i]) / lambda1;
    project_weights(S);
  }

  void update_errors() {
    T.set_size(arma::size(X));
    const double m = mu;
    for (uword i = 0; i < E.n_elem; ++i) {
      E[i] = (m * R[i] + C1[i]) / (m + 2 * S[i]);
      T[i] = 2 * S[i] * E[i] / m;
    }
  }

  // Solves for Z without its constraints, and then projects. With N = Z + C₂/μ − U, the solution is
  // Z − N − (λ₃/μ)·DA + TᵀP + NK.
  void update_graph_as_published() {
    for (uword i = 0; i < Y.n_elem; ++i) Y[i] = U[i] - C2[i] / mu;
    B = previous - Y;
    arma::inplace_trans(B);
    subtract_multiple(Y.memptr(), lambda3 / mu, DA.memptr(), Y.n_elem);
    if (!kTakesShortcuts || !add_where_in_doubt()) {
      multiply_into(Y, 1, 1, Block(T).t(), P);
      multiply_into(Y, 1, 1, Block(B).t(), K);
    }
    constrain_graph();
    Z = Y;
  }

  // The terms TᵀP + BᵀK are small, and their columns' lengths bound them. So most entries of Y are sure to be projected
  // to zero, and need not get them. Returns false, having added nothing, if too many are in doubt.
  bool add_where_in_doubt() {
    const uword n = Y.n_cols;
    const vec t = column_lengths(T), b = column_lengths(B), p = column_lengths(P), k = column_lengths(K);
    std::vector<uword> in_doubt;
    for (uword i = 0; i < n; ++i) {
      const auto reach = [&](uword j) { return t[j] * p[i] + b[j] * k[i]; };
      // The projection takes at least as much from each entry as the last links alone would need to sum to 1.
      double excess = -1, links = 0;
      for (uword j = 0; j < n; ++j) {
        if (previous.at(j, i) == 0) continue;
        excess += Y.at(j, i) - reach(j);
        ++links;
      }
      const double least_cut = excess / links;
      for (uword j = 0; j < n; ++j) {
        if (Y.at(j, i) + reach(j) >= least_cut) in_doubt.push_back(i * n + j);
      }
      if (in_doubt.size() > Y.n_elem / 8) return false;
    }
    for (const uword place : in_doubt) {
      const uword j = place % n, i = place / n;
      Y[place] += dot(T.colptr(j), P.colptr(i), T.n_rows) + dot(B.colptr(j), K.colptr(i), n);
    }
    return true;
  }

  // Leaves the constraints and the locality term to the copy Y, so that both steps are minimisers.
  void update_graph_exactly() {
    for (uword i = 0; i < Y.n_elem; ++i) Y[i] = previous[i] + (C3[i] - lambda3 * D[i]) / mu;
    constrain_graph();
    B.set_size(arma::size(Y));
    for (uword i = 0; i < B.n_elem; ++i) B[i] = U[i] + Y[i] - 2 * previous[i] - (C2[i] + C3[i]) / mu;
    Z = previous;
    multiply_into(Z, 1, 1, Block(T).t(), P);
    multiply_into(Z, 1, 1, B, A);
  }

  void constrain_graph() {
    for (uword i = 0; i < Y.n_cols; ++i) Y.at(i, i) = -kInfinity;
    project_graph(Y);
  }

  // R = X − XGᵀ. A projected graph usually has only a few entries in a column.
  void measure_residual(const mat& G) { subtract_sparse_product(R = X, X, G); }

  // Moves the multiplier of P = Q, and returns ‖P − Q‖².
  double ascend(mat& multiplier, const mat& P, const mat& Q) const {
    const double m = mu;
    for (uword i = 0; i < P.n_elem; ++i) multiplier[i] += m * (P[i] - Q[i]);
    return squared_distance(P, Q);
  }

  double objective(const mat& errors, double nuclear_norm) const {
    const double loss = sum_of(S.n_elem, [&](size_t i) { return S[i] * square(errors[i]); });
    return loss + lambda1 / 2 * squared_norm(S) + lambda2 * nuclear_norm + lambda3 * inner(D, Y);
  }

  const mat X;  // scaled to a mean squared length of 1
  const bool split;
  double lambda1, lambda2, lambda3;
  Penalty mu;
  SingularValueShrinkage shrink;
  SimplexProjection project_weights, project_graph;
  mat D;            // the squared distances
  mat A;            // (XᵀX + I)⁻¹, with 2I if split
  mat P, DA, K;     // XA, and unless split DA and I − A, which takes A's memory
  mat Z, previous;  // the graph, and what it was a step ago
  mat U, Y;         // its copies of low rank, and within the constraints
  mat R, E, S;      // the residual, its copy, and the weight of each entry
  mat C1, C2, C3;   // the multipliers of R = E, Z = U and Z = Y
  mat T, B;         // R − E + C₁/μ, and the n×n part of what moves Z
};

mat undirected(const mat& graph) {
  mat W = graph.t();
  W += graph;
  W /= 2;
  return W;
}

}  // namespace

SUBSPACE_SOLVER(Awnlrr);

SUBSPACE_OPERATION(graphAffinity)(const Arguments& in, Results& out) {
  out.matrix("affinity", undirected(in.matrix("graph")));
}

SUBSPACE_OPERATION(cutGraph)(const Arguments& in, Results& out) {
  uvec labels = spectral_labels(undirected(in.matrix("graph")), SpectralScaling::unit_length, in, out);
  renumber_clusters(labels, in.count("nClusters"), in.matrix("X"));
  out.indices("labels", labels);
}

}  // namespace subspace
