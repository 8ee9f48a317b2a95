// Joint graph sparse coding over a fixed dictionary B, by reweighting: minimise loss(X − BS) + α·tr(SLSᵀ) + λ‖S‖₂,₁.
// The last norm sums the lengths of the rows of S, one for each atom. The loss is the sum of squares, or if robust the
// sum of the lengths of each feature's residuals.
#include "core/operations.hpp"
#include "core/shortcuts.hpp"
#include "linalg/products.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/sylvester.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/graph.hpp"
#include "pairwise/neighbors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// It stays in the eigenbasis of L, where the graph term is diagonal and every row keeps its length.
class GraphSparseCoding final : public Solver {
 public:
  explicit GraphSparseCoding(const Arguments& in)
      : robust(in.has("weightFloor")),
        B(in.matrix("dictionary")),
        kappa(std::sqrt(static_cast<double>(in.matrix("X").n_cols) / B.n_rows)),
        epsilon(kappa * in.number_or("weightFloor", 0)),
        c(B.n_cols, arma::fill::ones),
        w(B.n_rows, arma::fill::ones) {
    decompose_graph(in);
    X = in.matrix("X") * smoothing.vectors;
    if (kTakesShortcuts && in.has("recipes")) C = smoothing.vectors.t() * in.matrix("recipes");
    weigh_features();
    critical_lambda = 2 * row_lengths(T).max();
    if (critical_lambda == 0) reject_data("Every atom is zero or orthogonal to the rows. Use another dictionary.");
    lambda = in.number_or("sparsityPenalty", in.number("sparsity") * critical_lambda);
  }

  Step step() override {
    if (!S.is_empty()) reweight();
    S = solve_sylvester(Tridiagonal(system_matrix()), smoothing.values, T);
    s = row_lengths(S);

    const double roughness = arma::dot(squared_column_norms(S), smoothing.values);
    const std::optional<double> previous = objective;
    objective = (robust ? robust_loss() : squared_loss(roughness)) + roughness + lambda * arma::accu(s);
    return {*objective, previous ? relative(*previous - *objective, *previous) : kInfinity};
  }

  void finish(Results& out) override {
    if (S.is_empty()) step();
    Eigen system = eigen(system_matrix());
    for (double& value : system.values) value = std::max(value, 1e-14 * system.values[0]);
    out.matrix("codes", S * smoothing.vectors.t());
    out.vector("atomScores", s);
    out.vector("featureWeights", w);
    out.vector("systemValues", system.values);
    out.matrix("systemVectors", system.vectors);
    out.number("edgeScale", alpha);
    out.number("width", width);
    if (!robust && lambda >= critical_lambda) out.text("warning", "Every code tends to zero. Lower the sparsity.");
  }

 private:
  void decompose_graph(const Arguments& in) {
    NeighborGraph graph = neighbor_graph(in.matrix("X"), in.count("nNeighbors"));
    width = in.number_or("heatWidth", graph.typical_width);
    graph.set_heat_weights(width);
    const double total = arma::accu(graph.degrees());
    if (!std::isnormal(total)) reject_option("With so small a heatWidth every edge weighs nothing. Raise it.");
    alpha = in.number("graphWeight") * graph.size / total;
    smoothing = eigen(graph.laplacian());
    for (double& value : smoothing.values) value = alpha * std::max(value, 0.0);
  }

  void reweight() {
    const double shortest = 1e-6 * std::sqrt(X.n_cols);
    for (uword j = 0; j < c.n_elem; ++j) c[j] = 0.5 / std::max(s[j], shortest);
    if (!robust) return;
    for (uword k = 0; k < w.n_elem; ++k) w[k] = kappa / std::max(e[k], epsilon);
    weigh_features();
  }

  bool has_recipes() const { return kTakesShortcuts && !C.is_empty(); }

  // If the atoms are mixtures of the samples, the samples' Gram matrix is the only product over all the features.
  void weigh_features() {
    const vec roots = arma::sqrt(w);
    weighted = has_recipes() ? X : B;
    weighted.each_col() %= roots;
    column_gram(weighted, G);
    if (has_recipes()) {
      T = C.t() * G;
      G = T * C;
    } else {
      weighted.each_col() %= roots;
      T = weighted.t() * X;
    }
  }

  // G + λ·diag(c), kept clear of singularity.
  mat system_matrix() const {
    mat A = G;
    const double least = 1e-14 * arma::trace(G);
    for (uword j = 0; j < c.n_elem; ++j) A.at(j, j) += std::max(lambda * c[j], least);
    return A;
  }

  // The samples' sum of squares is n, and the equation that S solves gives ⟨S, GS⟩, so no product is needed.
  double squared_loss(double roughness) const {
    return X.n_cols - arma::dot(S, T) - roughness - lambda * arma::dot(c, squared_row_norms(S));
  }

  // Below ε a length gives way to the parabola that touches it there, which caps the weights.
  double robust_loss() {
    residuals = X;
    has_recipes() ? multiply_into(residuals, 1, -1, X, mat(C * S)) : multiply_into(residuals, 1, -1, B, S);
    e = row_lengths(residuals);
    double total = 0;
    for (const double length : e) total += length > epsilon ? length : (square(length) / epsilon + epsilon) / 2;
    return 2 * kappa * total;
  }

  const bool robust;
  const mat B;
  const double kappa, epsilon;  // a typical feature's length, and the least length that a weight divides by
  double alpha, width, lambda, critical_lambda;
  Eigen smoothing;  // of αL
  mat C;            // with B = XC, or empty if that is not known
  mat X, S;         // the samples and their codes
  mat G, T;         // Bᵀ·diag(w)·B and Bᵀ·diag(w)·X
  vec s, e;         // the lengths of each atom's codes, and of each feature's residuals
  vec c, w;         // the weights of the atoms and of the features
  mat weighted, residuals;
  std::optional<double> objective;
};

}  // namespace

SUBSPACE_SOLVER(GraphSparseCoding);

// The samples as the solver takes them: centred if asked, and with a mean squared length of 1.
SUBSPACE_OPERATION(scaleForCoding)(const Arguments& in, Results& out) {
  Prepared samples(in.matrix("X"), false, in.flag("center"));
  const double scale = arma::norm(samples.X, "fro") / std::sqrt(samples.X.n_cols);
  if (scale == 0 || samples.X.n_cols < 2) reject_identical_rows();
  out.vector("mean", samples.mean);
  out.number("scale", scale);
  out.matrix("references", samples.X /= scale);
}

// A new sample's code is one more column of the solver's equation, with the training codes and all weights frozen.
SUBSPACE_OPERATION(graphSparseCodes)(const Arguments& in, Results& out) {
  mat X = in.matrix("X");
  X.each_col() -= in.vector("mean");
  X /= in.number("scale");
  const mat &references = in.matrix("references"), &S = in.matrix("codes");
  const Neighbors near = nearest_neighbors(references, X, std::min(in.count("nNeighbors"), references.n_cols - 1));
  const double alpha = in.number("edgeScale"), width = in.number("width");

  X.each_col() %= in.vector("featureWeights");
  mat pull = in.matrix("dictionary").t() * X;
  vec degrees(X.n_cols, arma::fill::zeros);
  for (uword i = 0; i < X.n_cols; ++i) {
    for (uword k = 0; k < near.indices.n_rows; ++k) {
      const double weight = alpha * std::exp(-near.squared_distances.at(k, i) / width);
      pull.unsafe_col(i) += weight * S.unsafe_col(near.indices.at(k, i));
      degrees[i] += weight;
    }
  }
  out.matrix("Z", solve_sylvester({in.vector("systemValues"), in.matrix("systemVectors")}, degrees, pull));
}

}  // namespace subspace
