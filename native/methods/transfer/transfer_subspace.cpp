// Transfer subspace learning by ADMM, for labelled samples S and unlabelled ones T: minimise
//   ½‖WᵀS − G‖² + (σ/2)‖W‖² + ‖Q‖_* + γ‖Q‖₂,₁ + λ‖E‖₁   subject to   WᵀT = WᵀSQ + E,   Y⊙G ≥ 1.
#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/qr.hpp"
#include "linalg/ridge.hpp"
#include "linalg/vectors.hpp"
#include "optimization/penalty.hpp"
#include "proximal/shrinkage.hpp"
#include "proximal/singular_values.hpp"
#include "statistics/classes.hpp"

namespace subspace {
namespace {

// At most n + q coordinates, in which SSᵀ + σI is the identity. That makes the step for W a plain ridge regression.
class TransferCoordinates {
 public:
  explicit TransferCoordinates(const Arguments& in) {
    const mat& labelled = in.matrix("X");
    const uword n = labelled.n_cols;
    mat all = in.has("target") ? mat(arma::join_rows(labelled, in.matrix("target"))) : labelled;
    if (in.flag("normalize")) normalize_columns(all);
    if (is_wide(all)) {
      Qr parts = qr(std::move(all));
      basis_ = std::move(parts.Q);
      all = std::move(parts.R);
    }
    S = all.cols(0, n - 1);
    T = all.cols(in.has("target") ? n : 0, all.n_cols - 1);
    factor_.factor(row_gram(S), in.number("ridgePenalty"));
    factor_.whiten(S);
    factor_.whiten(T);
  }

  // Directions in terms of the features.
  mat lift(mat W) const {
    factor_.unwhiten_directions(W);
    return basis_.is_empty() ? W : mat(basis_ * W);
  }

  mat S, T;

 private:
  mat basis_;  // of the span of the samples, if they are wide
  Cholesky factor_;
};

class TransferSubspace final : public Solver {
 public:
  explicit TransferSubspace(const Arguments& in)
      : space(in),
        gamma(in.number("groupPenalty")),
        lambda(in.number("noisePenalty")),
        mu(in),
        shrink(in.number("tol")) {
    Y = Classes(in.indices("labels")).one_hot();
    Y *= 2;
    Y -= 1;
    G = (1 + in.number("initialDrag")) * Y;
    W = S * G.t();
    Q = J1 = J2 = L2 = L3 = mat(S.n_cols, T.n_cols, arma::fill::zeros);
    E = L1 = mat(Y.n_rows, T.n_cols, arma::fill::zeros);
  }

  Step step() override {
    update_projection();
    update_reconstruction();
    const double nuclear_norm = shrink(J1 = Q + L2 / mu, 1 / mu);
    shrink_columns(J2 = Q + L3 / mu, gamma / mu);
    Fq = Fs * Q;
    shrink_entries(E = Ft - Fq + L1 / mu, lambda / mu);
    for (uword i = 0; i < G.n_elem; ++i) G[i] = Y[i] * std::max(Y[i] * Fs[i], 1.0);

    const double violation = std::max({ascend(L1, Ft, Fq += E), ascend(L2, Q, J1), ascend(L3, Q, J2)});
    mu.grow();
    const double ridge = squared_norm(W) - squared_norm(Fs);  // σ‖W‖² in the features' own coordinates
    const double penalties = nuclear_norm + gamma * arma::accu(column_lengths(J2)) + lambda * arma::accu(arma::abs(E));
    return {(squared_distance(Fs, G) + ridge) / 2 + penalties, violation};
  }

  void finish(Results& out) override {
    const mat components = space.lift(W);
    out.vector("mean", vec(components.n_rows, arma::fill::zeros));
    out.matrix("components", components);
    out.matrix("reconstruction", Q);
    out.matrix("noise", E);
    out.matrix("goals", G);
  }

 private:
  // The regression onto G alone, plus the shortest correction that brings WᵀK near E − L1/μ.
  void update_projection() {
    mat K = T;
    K -= S * Q;
    W = S * G.t();
    const mat reached = W.t() * K, wanted = E - reached - L1 / mu;
    W += Ridge(std::move(K), 1 / mu).solve_for_weights(wanted);
    Fs = W.t() * S;
    Ft = W.t() * T;
  }

  // Q = (FsᵀFs + 2I)⁻¹N, through a c×c system.
  void update_reconstruction() {
    const mat wanted = Ft - E + L1 / mu;
    Q = Fs.t() * wanted;
    const double inverse_mu = 1 / mu;
    for (uword i = 0; i < Q.n_elem; ++i) Q[i] = (Q[i] + J1[i] + J2[i] - (L2[i] + L3[i]) * inverse_mu) / 2;
    Fq = Fs * Q;
    output_factor.factor(row_gram(Fs), 2);
    output_factor.solve(Fq);
    Q -= Fs.t() * Fq;
  }

  // Moves the multiplier of A = B, and returns the largest violation of that constraint.
  double ascend(mat& multiplier, const mat& A, const mat& B) const {
    const double rate = mu;
    double largest = 0;
    for (uword i = 0; i < A.n_elem; ++i) {
      const double gap = A[i] - B[i];
      multiplier[i] += rate * gap;
      largest = std::max(largest, std::abs(gap));
    }
    return largest;
  }

  const TransferCoordinates space;
  const mat &S = space.S, &T = space.T;
  const double gamma, lambda;
  Penalty mu;
  SingularValueShrinkage shrink;
  Cholesky output_factor;
  mat Y, G;        // the labels as ±1, and the goals that are dragged outward from them
  mat W;           // the projection
  mat Fs, Ft, Fq;  // the outputs WᵀS and WᵀT, and room for those of the reconstructions
  mat Q, J1, J2;   // how each unlabelled sample is made of labelled ones, with a copy for each of its two norms
  mat E;           // what the reconstructions leave over
  mat L1, L2, L3;  // the multipliers of Ft = FsQ + E, Q = J1 and Q = J2
};

}  // namespace

SUBSPACE_SOLVER(TransferSubspace);

}  // namespace subspace
