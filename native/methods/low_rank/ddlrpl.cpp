// DDLRPL: a low-rank map Q that cleans the samples, and an orthonormal P that projects them. Q occurs only through
// R = QᵀP, and the least ‖Q‖_* for a given R is ‖R‖_*, at Q = PRᵀ. So with the features F = RᵀX, ADMM minimises
//
//   ‖R‖_* + γ‖PᵀX − F‖₂,₁ + β‖F − BY‖₂,₁ + α/2·‖Y − TᵀF − t‖² + λ/2·‖Y − TᵀBY − t‖² + τ/2·(‖T‖² + ‖t‖²).
#include "core/operations.hpp"
#include "linalg/krylov.hpp"
#include "linalg/products.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "optimization/penalty.hpp"
#include "proximal/shrinkage.hpp"
#include "proximal/singular_values.hpp"
#include "statistics/classes.hpp"
#include "statistics/moments.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

class Ddlrpl final : public Solver {
 public:
  explicit Ddlrpl(const Arguments& in)
      : data(Prepared(in.matrix("X"), in.flag("normalize"), false).X, in.number("pcaEnergy")),
        classes(in.indices("labels")),
        gamma(in.number("noisePenalty")),
        beta(in.number("compactness")),
        alpha(in.number("regressionWeight")),
        lambda(in.number("centroidWeight")),
        tau(in.number("classifierRidge")),
        power_steps(in.count("powerSteps")),
        scale(std::sqrt(squared_norm(data.X) / data.X.n_cols)),
        mu(in),
        shrink(in.number("tol")),
        X(data.X / scale),
        Y(classes.one_hot()),
        s2(arma::square(row_lengths(X))) {
    const uword k =
        in.count_up_to("nComponents", X.n_rows, "the number of principal components that pcaEnergy keeps", Y.n_rows);
    Pt.eye(k, X.n_rows);
    PtX = Pt * X;
    Rt = L2.zeros(k, X.n_rows);
    F = L1.zeros(k, X.n_cols);
    B.zeros(k, Y.n_rows);
  }

  Step step() override {
    const double nuclear_norm = shrink(J = Rt + L2 / mu, 1 / mu);
    shrink_columns(E = PtX - F + L1 / mu, gamma / mu);
    update_classifier();
    update_map();
    update_centers();
    update_projection();

    gap = PtX - F - E;
    L1 += mu * gap;
    L2 += mu * (Rt - J);
    mu.grow();
    return {nuclear_norm + loss(), std::sqrt(std::max(squared_norm(gap) / X.n_cols, squared_distance(Rt, J)))};
  }

  void finish(Results& out) override {
    if (shrink.rank() == 0) {
      out.text("warning", "The low-rank map is close to zero. Raise regressionWeight, noisePenalty or maxIter.");
    }
    mat components = data.lift(Rt.t()) / scale, basis = data.lift(Pt.t());
    basis.each_row() %= fix_signs(components);
    out.vector("mean", data.mean);
    out.matrix("components", components);
    out.matrix("basis", basis);
    out.number("scale", scale);
  }

 private:
  // One ridge regression onto the labels, from the features and from their class centres.
  void update_classifier() {
    const auto with_ones = [](mat A) {
      A.resize(A.n_rows + 1, A.n_cols);
      A.row(A.n_rows - 1).ones();
      return A;
    };
    const mat F1 = with_ones(F), B1 = with_ones(B), weighted = B1.each_row() % classes.sizes().t();
    mat gram = weighted * B1.t();
    gram *= lambda;
    gram += alpha * row_gram(F1);
    gram.diag() += tau;
    T = F1 * Y.t();
    T *= alpha;
    T += lambda * weighted;
    Cholesky(std::move(gram)).solve(T);
    t = T.row(F.n_rows).t();
    T.resize(F.n_rows, T.n_cols);
    pull = T;
    pull.each_col() -= vec(T * t);
    TTt = eigen(row_gram(T));
    TTt.values.clamp(0, kInfinity);
  }

  // αTTᵀ·RᵀXXᵀ + Rᵀ(XMXᵀ + μXXᵀ + μI) = N. As XXᵀ is diagonal, the eigenvectors of TTᵀ part it into one system a row.
  void update_map() {
    const vec m = weights(), s = arma::sqrt(s2);
    mat targets = L1 + mu * (PtX - E);
    for (uword i = 0; i < X.n_cols; ++i) {
      targets.unsafe_col(i) += m[i] * B.unsafe_col(classes.of(i)) + alpha * pull.unsafe_col(classes.of(i));
    }
    mat N = targets * X.t();
    N += mu * J;
    N -= L2;
    N.each_row() /= s.t();

    weighted_X = X;
    weighted_X.each_row() %= arma::sqrt(m).t();
    weighted_X.each_col() /= s;
    row_gram(weighted_X, system);
    for (uword j = 0; j < s2.n_elem; ++j) system.at(j, j) += mu / s2[j] + mu;

    const mat& V = TTt.vectors;
    mat Z = V.t() * Rt;
    Z.each_row() %= s.t();
    solve_shifted_rows(system, alpha * TTt.values, V.t() * N, Z);
    Rt = V * Z;
    Rt.each_row() /= s.t();
    F = Rt * X;
  }

  // (m̄ⱼI + λTTᵀ)bⱼ = the class mean of mᵢfᵢ + λT(eⱼ − t), in the solution of least norm.
  void update_centers() {
    const rowvec m = weights().t();
    const mat mean_weights = classes.means(m);
    B = classes.means(F.each_row() % m);
    B += lambda * pull;
    B = TTt.vectors.t() * B;
    const double negligible = 1e-12 * (mean_weights.max() + lambda * TTt.values[0]);
    for (uword j = 0; j < B.n_cols; ++j) {
      for (uword l = 0; l < B.n_rows; ++l) {
        const double divisor = mean_weights[j] + lambda * TTt.values[l];
        B.at(l, j) = divisor > negligible ? B.at(l, j) / divisor : 0;
      }
    }
    B = TTt.vectors * B;
  }

  // Generalised power iteration. A shift strictly above the largest s² keeps the polar factor unique.
  void update_projection() {
    const mat G = mat(F + E - L1 / mu) * X.t();
    const vec shifted = 1.01 * s2[0] - s2;
    for (uword i = 0; i < power_steps; ++i) {
      Pt.each_row() %= shifted.t();
      Pt = polar(Pt += G);
    }
    PtX = Pt * X;
  }

  vec distances_to_centers() const { return column_lengths(F - mat(B.cols(classes.labels()))); }

  // The diagonal of M: the weights that turn β‖F − BY‖₂,₁ into a sum of squares.
  vec weights() const {
    vec m = distances_to_centers();
    for (double& value : m) value = 2 * beta / (2 * value + 1e-5);
    return m;
  }

  double loss() const {
    const auto misfit = [&](const mat& features) {
      mat outputs = T.t() * features;
      outputs.each_col() += t;
      return squared_distance(outputs, Y);
    };
    return gamma * arma::accu(column_lengths(PtX - F)) + beta * arma::accu(distances_to_centers()) +
           (alpha * misfit(F) + lambda * misfit(B.cols(classes.labels())) + tau * (squared_norm(T) + squared_norm(t))) /
               2;
  }

  const Reduction data;
  const Classes classes;
  const double gamma, beta, alpha, lambda, tau;
  const uword power_steps;
  const double scale;  // the root mean square length of the principal scores
  Penalty mu;
  SingularValueShrinkage shrink;
  const mat X, Y;  // the scores over that scale (r×n), and the one-hot labels
  const vec s2;    // the diagonal of XXᵀ
  mat Pt, Rt, J;   // Pᵀ, Rᵀ and its low-rank copy, all k×r
  mat PtX, F, E;   // the projected samples, and their clean part and noise
  mat B;           // a centre for each class
  mat T, pull;     // the classifier's weights (k×c), and T(I − t1ᵀ)
  vec t;           // its intercepts
  Eigen TTt;
  mat L1, L2;  // the multipliers of PᵀX − F − E and Rᵀ − J
  mat gap, weighted_X, system;
};

}  // namespace

SUBSPACE_SOLVER(Ddlrpl);

// The clean samples Qx = P·Rᵀx, from the features Z = Rᵀx. The scaling, centring and normalising of X are undone.
SUBSPACE_OPERATION(ddlrplRecover)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  out.fill("clean", X.n_rows, X.n_cols, [&](mat& clean) {
    clean = in.matrix("basis") * mat(in.number("scale") * in.matrix("Z"));
    clean.each_col() += in.vector("mean");
    if (!in.flag("normalize")) return;
    for (uword i = 0; i < X.n_cols; ++i) clean.col(i) *= arma::norm(X.unsafe_col(i));
  });
}

}  // namespace subspace
