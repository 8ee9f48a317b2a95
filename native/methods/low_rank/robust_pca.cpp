// Principal component pursuit: minimise ‖L‖_* + λ‖S‖₁ subject to L + S = X, by the inexact augmented Lagrangian method.
#include "core/operations.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/vectors.hpp"
#include "optimization/penalty.hpp"
#include "proximal/shrinkage.hpp"
#include "proximal/singular_values.hpp"

namespace subspace {
namespace {

class RobustPca final : public Solver {
 public:
  explicit RobustPca(const Arguments& in)
      : X(in.matrix("X")),
        scale(spectral_norm(X)),
        lambda(in.number_or("noisePenalty", 1 / std::sqrt(std::max(X.n_rows, X.n_cols)))),
        mu(in),
        shrink(in.number("tol")),
        S(arma::size(X), arma::fill::zeros) {
    // At a spectral norm of 1, the penalty means the same for any data.
    X /= scale;
    L = X;
    Y = X / std::max(1.0, arma::abs(X).max() / lambda);  // the largest multiple of X that is feasible for the dual
    size = std::sqrt(squared_norm(X));
  }

  Step step() override {
    const double nuclear_norm = shrink(L = X - S + Y / mu, 1 / mu);
    shrink_entries(S = X - L + Y / mu, lambda / mu);
    gap = X - L - S;
    Y += mu * gap;
    mu.grow();
    return {scale * (nuclear_norm + lambda * arma::accu(arma::abs(S))), std::sqrt(squared_norm(gap)) / size};
  }

  void finish(Results& out) override {
    const SampleSpan span(L, 1e-10);
    if (span.rank() == 0) reject_data("The low-rank part is zero: everything was taken for noise. Raise noisePenalty.");
    mat components = span.basis();
    fix_signs(components);
    out.vector("mean", vec(X.n_rows, arma::fill::zeros));
    out.matrix("components", components);
    out.matrix("lowRank", scale * L);
    out.matrix("sparse", scale * S);
  }

 private:
  static double spectral_norm(const mat& A) {
    const double largest = top_eigen(smaller_gram(A), 1).values[0];
    if (!std::isnormal(largest)) reject_data("The rows are all zero, or too small to square.");
    return std::sqrt(largest);
  }

  mat X;
  const double scale, lambda;
  double size;
  Penalty mu;
  SingularValueShrinkage shrink;
  mat L, S;    // the low-rank and sparse parts
  mat Y, gap;  // the multiplier of X − L − S, and that residual
};

}  // namespace

SUBSPACE_SOLVER(RobustPca);

}  // namespace subspace
