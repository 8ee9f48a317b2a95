// The two forms of RJSR that tie B to a neighbour graph with affinity W. Both write B = CV for a fixed C.
#include "core/operations.hpp"
#include "linalg/krylov.hpp"
#include "linalg/pursuit.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "methods/selection/rjsr.hpp"
#include "pairwise/graph.hpp"

namespace subspace {
namespace {

// Enforces BᵀMB = I, for M = XWXᵀ or X(D + W)Xᵀ. C whitens M, so the constraint is that V is orthonormal.
class ConstrainedRjsr final : public Rjsr {
 public:
  explicit ConstrainedRjsr(const Arguments& in) : Rjsr(in), inner_steps(in.count("innerIter")) {
    Eigen M = graph_scatter(in);
    Ct = M.vectors.t();
    Ct.each_col() /= arma::sqrt(M.values);
    CtX = Ct * data.X;
    const uword k = in.count_up_to("nComponents", Ct.n_rows, "the number of directions that the graph gives a length",
                                   Y.n_rows - 1);

    // Start where the outputs agree best with the labels. Axes that the labels do not decide are the shortest in B.
    Svd agreement = thin_svd(CtX * Y.t());
    const uword decided = arma::accu(agreement.values > 1e-8 * agreement.values[0]);
    agreement.U.resize(Ct.n_rows, std::min(k, decided));
    V = extend_by_variance(agreement.U, -1 / M.values, k);
    agreement.V.resize(Y.n_rows, k);
    start(Ct.t() * V, agreement.V);
  }

 private:
  Eigen graph_scatter(const Arguments& in) const {
    const mat& X = data.X;
    const NeighborGraph graph = neighbor_graph(X, in.count("nNeighbors"));
    mat linked = graph.times_affinity(X);
    if (in.text("graph") == "signless") linked += X.each_row() % rowvec(graph.degrees().t());
    Eigen M = positive_eigen(linked * X.t(), 1e-10);
    if (M.values.is_empty() || M.values[0] <= kScatterCutoff * squared_norm(X)) {
      reject_data(R"(The neighbour graph gives no direction a positive length. Use more rows, or constraint "none".)");
    }
    return M;
  }

  // Power iterations. On orthonormal V, taking the largest eigenvalue from H changes only a constant and leaves a
  // concave function, whose tangent the polar factor minimises.
  void update_projection(const mat& Z) override {
    const mat H = curvature(CtX, Ct), pull = Ct * Z;
    const double largest = largest_eigenvalue([&](const mat& row) -> mat { return row * H; }, H.n_rows);
    mat gradient;
    for (uword step = 0; step < inner_steps; ++step) {
      gradient = H * V;
      gradient -= pull;
      if (V.n_cols > Y.n_rows) spare_from_loss(gradient);
      V *= largest;
      V -= gradient;
      V = polar(V);
    }
    B = Ct.t() * V;
  }

  // A has only zeros for the axes past the c-th, so nothing but the penalty acts on them.
  void spare_from_loss(mat& gradient) const {
    const uword spare = V.n_cols - Y.n_rows;
    mat slopes = Ct.t() * mat(V.tail_cols(spare));
    slopes.each_col() %= vec(alpha / q);
    gradient.tail_cols(spare) = mat(Ct * slopes);
  }

  const uword inner_steps;
  mat Ct, CtX, V;  // r×p, r×n and r×k
};

// The paper's algorithm: C is the pseudo-inverse of |W|^½·Xᵀ, and V is sparse where it was meant to be orthonormal.
class PursuedRjsr final : public Rjsr {
 public:
  explicit PursuedRjsr(const Arguments& in) : Rjsr(in) {
    start_from_ridge(in);
    atoms = in.count_up_to("nAtoms", B.n_rows, "the number of features left after any PCA",
                           std::max(B.n_cols, (B.n_rows + 1) / 2));

    // W is indefinite, so the root is that of the magnitudes of its eigenvalues.
    const Eigen W = eigen(neighbor_graph(data.X, in.count("nNeighbors")).affinity());
    mat rooted = data.X * W.vectors;
    for (uword i = 0; i < rooted.n_cols; ++i) rooted.unsafe_col(i) *= std::sqrt(std::abs(W.values[i]));
    Svd parts = thin_svd(rooted * W.vectors.t());
    const double cutoff = 1e-6 * parts.values[0];
    for (uword j = 0; j < parts.U.n_cols; ++j)
      parts.U.unsafe_col(j) *= parts.values[j] > cutoff ? 1 / parts.values[j] : 0;
    C = parts.U * parts.V.t();
  }

 private:
  void update_projection(const mat& Z) override {
    mat H = curvature(data.X, {});
    for (uword j = 0; j < q.n_elem; ++j) H.at(j, j) += alpha / q[j];
    gram = C.t() * mat(H * C);
    B = C * matching_pursuit(gram, C.t() * Z, atoms);
  }

  uword atoms;
  mat C;     // p×n
  mat gram;  // CᵀHC
};

}  // namespace

SUBSPACE_SOLVER(ConstrainedRjsr);
SUBSPACE_SOLVER(PursuedRjsr);

}  // namespace subspace
