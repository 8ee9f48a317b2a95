// LSPE: minimise ‖TY‖² + β·tr(SLSᵀ) + α·Σⱼ‖Aⱼ‖ over an orthonormal A (d×r) and S (n×n), where Y = XᵀA and T is I − S or
// I − Sᵀ. A step needs only the row lengths of A and G = YYᵀ, so A is never formed.
//
// The samples are rotated into the eigenbasis of the Laplacian L, which makes L diagonal.
#include "core/operations.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/lowest_subspace.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/graph.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

class Lspe final : public Solver {
 public:
  explicit Lspe(const Arguments& in)
      : alpha(in.number("sparsity")), sylvester(in.text("coefficientUpdate") == "sylvester") {
    Reduction data(in.matrix("X"), std::nullopt);
    NeighborGraph graph = neighbor_graph(data.X, in.count("nNeighbors"));
    graph.set_heat_weights(in.number_or("heatWidth", graph.typical_width));
    const Eigen laplacian = eigen(graph.laplacian());
    if (!std::isnormal(laplacian.values[0])) reject_option("The option heatWidth is so small that no edge has weight.");

    mean = std::move(data.mean);
    keep_varying_features(data.X, in.flag("standardize"));
    X = data.X * laplacian.vectors;
    r = in.count_up_to("nComponents", live.n_elem, "the number of features that vary", in.count("usualComponents"));
    ell = arma::clamp(laplacian.values, 0.0, kInfinity) * (in.number("graphWeight") * r / arma::accu(laplacian.values));
    T.eye(X.n_cols, X.n_cols);
    start();
    pose_eigenproblem();
  }

  Step step() override {
    drop_dead_features();
    pose_eigenproblem();
    const auto [squared_lengths, G] = summarize_lowest_subspace(D, X, T, r);
    lengths = arma::sqrt(squared_lengths);
    ++round;
    record_lengths();

    const mat S = sylvester ? exact_coefficients(G) : published_coefficients(G);
    T = sylvester ? mat(-S.t()) : mat(-S);
    T.diag() += 1;
    const double previous = std::exchange(
        objective, arma::dot(T * G, T) + arma::dot(squared_column_norms(S), ell) + alpha * arma::accu(lengths));
    return {objective, round == 1 ? kInfinity : relative(objective - previous, previous)};
  }

  void finish(Results& out) override {
    out.vector("mean", mean);
    out.vector("scale", scale);
    out.vector("featureScores", scores);
    out.vector("survival", survival);
    // The last eigenproblem, from which A can be had on demand.
    out.number("rank", r);
    out.indices("live", live);
    out.vector("weights", D);
    out.matrix("residuals", X * T_posed.t());
  }

 private:
  static constexpr double kDead = 1e-6;

  // A constant feature would win at no cost, so it is set aside.
  void keep_varying_features(mat& samples, bool standardize) {
    const vec norms = row_lengths(samples);
    live = arma::find(norms > 1e-12 * norms.max());
    scale.ones(norms.n_elem);
    for (const uword j : live) scale[j] = standardize ? norms[j] : 0;
    if (!standardize) scale.replace(0, std::sqrt(squared_norm(norms) / live.n_elem));
    samples.each_col() /= scale;
    samples = samples.rows(live);
  }

  // The r directions of least variance. A null space that is wider than r is shared out evenly.
  void start() {
    SampleSpan span(X, kScatterCutoff);
    const uword lowest = std::max(r, X.n_rows - span.rank());
    span.keep_first(X.n_rows - lowest);
    lengths = arma::sqrt(arma::clamp(1 - squared_row_norms(span.basis()), 0.0, 1.0) * r / lowest);
    survival.zeros(mean.n_elem);
    record_lengths();
  }

  void record_lengths() {
    scores.zeros(mean.n_elem);
    for (uword j = 0; j < live.n_elem; ++j) {
      scores[live[j]] = lengths[j];
      survival[live[j]] = 1 + round + lengths[j] / 2;
    }
  }

  void drop_dead_features() {
    const uvec kept = arma::find(lengths > kDead);
    if (round == 0 || kept.n_elem == live.n_elem) return;
    X = X.rows(kept);
    live = live.elem(kept);
    lengths = lengths.elem(kept);
  }

  // A minimises tr(Aᵀ(XTᵀTXᵀ + diag(D))A), which bounds the objective from above and touches it at the last A.
  void pose_eigenproblem() {
    D = alpha / (2 * arma::clamp(lengths, kDead, 1.0));
    T_posed = T;
  }

  // SG + SL = G. Both G and L annihilate the constant vector, hence the small ridge.
  mat published_coefficients(const mat& G) const {
    mat H = G, S = G;
    H.diag() += ell;
    Cholesky factor;
    factor.factor(H, 1e-10 * arma::trace(H) / H.n_rows);
    factor.solve_from_right(S);
    return S;
  }

  // GS + SL = G
  mat exact_coefficients(const mat& G) const {
    const Eigen range = positive_eigen(G, 1e-11);
    mat rotated = range.vectors.t();
    for (uword j = 0; j < rotated.n_cols; ++j) rotated.col(j) %= range.values / (range.values + ell[j]);
    return range.vectors * rotated;
  }

  const double alpha;
  const bool sylvester;
  uword r, round = 0;
  vec mean, scale;
  vec scores, survival;  // for every feature: its length, and a key that ranks later leavers higher
  uvec live;             // the features still in the running, to which the rest of these belong
  mat X;
  vec lengths, D;  // of the rows of A, and the weights that they give
  vec ell;         // the eigenvalues of βL
  mat T, T_posed;  // now, and when D was set
  double objective = 0;
};

}  // namespace

SUBSPACE_SOLVER(Lspe);

SUBSPACE_OPERATION(lspeComponents)(const Arguments& in, Results& out) {
  const uvec& live = in.indices("live");
  const mat A = lowest_eigenvectors(in.vector("weights"), in.matrix("residuals"), in.count("rank"));
  out.fill("components", in.count("features"), A.n_cols, [&](mat& components) {
    components.zeros();
    components.rows(live) = A;
  });
}

}  // namespace subspace
