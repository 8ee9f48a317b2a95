// SCSP: minimise the mean of max(0, 1 − margin) over the probes, plus λ times the lengths of the columns of W, with
// every W_M negative semidefinite. ADMM gives the loss and the penalty a copy of W each.
#include "core/operations.hpp"
#include "linalg/box_qp.hpp"
#include "linalg/eigen.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "methods/metric/polynomial_similarity.hpp"
#include "proximal/shrinkage.hpp"

namespace subspace {
namespace {

// The dual of the loss step is solved to this error in the margins. The next step takes up what a cut-off leaves.
constexpr double kMarginTolerance = 1e-10;
constexpr uword kMaxDualSweeps = 2000;

// The nearest negative semidefinite matrix to a symmetric one.
mat negative_part(mat A) {
  A *= -1;
  const uword order = A.n_rows;
  Eigen negated = top_eigen(std::move(A), order, {0});
  for (uword k = 0; k < negated.values.n_elem; ++k) negated.vectors.col(k) *= std::sqrt(negated.values[k]);
  mat part = row_gram(negated.vectors);
  part *= -1;
  return part;
}

class Scsp final : public Solver {
 public:
  explicit Scsp(const Arguments& in)
      : A(in),
        lambda(in.number("sparsityPenalty")),
        rho(in.number("penalty")),
        H(A.gram() / rho),
        alpha(A.count(), arma::fill::zeros),
        W(A.zero_forms()),
        Lambda1(W),
        Lambda2(W) {}

  Step step() override {
    U1 = W - Lambda1;
    minimize_in_box(H, A(U1) - 1, 1.0 / A.count(), kMarginTolerance, kMaxDualSweeps, alpha);
    U1 += A.adjoint(alpha / rho);

    U2 = W - Lambda2;
    shrink_columns(U2, lambda / rho);

    Lambda1 += U1;
    Lambda2 += U2;
    previous.swap(W);
    W = Lambda1 + Lambda2;
    W *= 0.5;
    project_forms();
    Lambda1 -= W;
    Lambda2 -= W;

    const double gap = std::max({squared_distance(U1, W), squared_distance(U2, W), squared_distance(previous, W)});
    return {objective(), std::sqrt(relative(gap, squared_norm(W)))};
  }

  void finish(Results& out) override { out.matrix("forms", W); }

 private:
  void project_forms() {
    for (uword index = 0; index < W.n_cols / W.n_rows; ++index) {
      const mat form = W(arma::span::all, form_columns(W, index));
      mat symmetric = form + form.t();
      symmetric *= 0.5;
      const bool is_mahalanobis = index % 2 == 0;
      W(arma::span::all, form_columns(W, index)) = is_mahalanobis ? negative_part(symmetric) : symmetric;
    }
  }

  double objective() const {
    double total = 0;
    for (const double margin : A(W)) total += std::max(1 - margin, 0.0) / A.count();
    for (const double squared_length : squared_column_norms(W)) total += lambda * std::sqrt(squared_length);
    return total;
  }

  const ProbeMargins A;
  const double lambda, rho;
  const mat H;  // AAᵀ/ρ
  vec alpha;    // each probe's multiplier in the loss step
  mat W, previous;
  mat U1, U2;            // the copies of W for the loss and for the penalty
  mat Lambda1, Lambda2;  // the scaled multipliers of U₁ − W and U₂ − W
};

}  // namespace

SUBSPACE_SOLVER(Scsp);

}  // namespace subspace
