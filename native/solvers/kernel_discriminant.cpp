// KernelDA, KernelNDA and KernelSDA: once the kernel is chosen, solve S_b·v = λ(S + ρI)v in its feature space.
// For the mapped samples Φ, S_b = ΦEEᵀΦᵀ and S = ΦNNΦᵀ, so Woodbury's identity leaves one n×n Cholesky factorisation.
#include "kernel/between_scatter.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "operations.hpp"
#include "solvers/kernel_selection.hpp"

namespace subspace {
namespace {

// The symmetric N: it takes from each sample the mean of its group, and weighs the groups equally.
class Deviations {
 public:
  explicit Deviations(Classes partition) : groups(std::move(partition)), weights(groups.labels().n_elem) {
    for (uword i = 0; i < weights.n_elem; ++i)
      weights[i] = 1 / std::sqrt(groups.count() * groups.sizes()[groups.of(i)]);
  }

  // (AN)ᵀ, which is NAᵀ.
  mat times_transposed(mat A) const {
    groups.center(A);
    A.each_row() %= weights;
    arma::inplace_trans(A);
    return A;
  }

 private:
  Classes groups;
  rowvec weights;
};

[[noreturn]] void reject_indefinite_kernel() {
  fail_numerically(
      "The kernel is indefinite on this data, or regularization is too small. Raise it, take another kernel, or use "
      "KernelFractionalStepDA.");
}

class KernelDiscriminant final : public KernelSelection {
 public:
  explicit KernelDiscriminant(const Arguments& in)
      : KernelSelection(in),
        N(in.text("scatter") == "within" ? classes() : Classes(uvec(line().n_elem, arma::fill::zeros))),
        regularization(in.number("regularization")),
        neighbors(in.count_or("nNeighbors", 0)),
        exponent(in.number_or("weightExponent", 0)),
        limit(in.count_or("nComponents", neighbors > 0 ? classes().count() - 1 : line().n_elem)) {}

  void finish(Results& out) override {
    KernelSelection::finish(out);
    FeatureSpace& space = chosen_space();
    const mat& K = space.gram();
    const double variance = arma::trace(K) / K.n_cols;
    if (variance < 0) reject_indefinite_kernel();
    if (variance == 0) reject_flat_kernel();
    const mat E =
        neighbors > 0 ? boundary_scatter(K, classes(), neighbors, exponent) : subclass_scatter(line(), subclasses());
    mat A = discriminants(K, E, variance);
    fix_signs(A);
    out.matrix("centroids", A.t() * classes().means(K));
    space.write(out, std::move(A));
  }

 private:
  // The coefficients of the leading solutions, scaled to vᵀ(S + ρI)v = 1.
  mat discriminants(const mat& K, const mat& E, double variance) const {
    const double rho = regularization * variance / K.n_cols;
    Cholesky factor;  // LLᵀ = NKN + ρI
    if (!factor.try_factor(N.times_transposed(N.times_transposed(K)), rho)) reject_indefinite_kernel();

    // With W = L⁻¹NKE, the eigenvalues of EᵀKE − WᵀW are ρλ.
    mat W = E.t() * K;
    mat reduced = W * E;
    const double noise = 1e-14 * (variance + std::abs(arma::trace(reduced)));
    if (arma::trace(reduced) < -kGramCutoff * variance) reject_indefinite_kernel();
    W = N.times_transposed(std::move(W));
    factor.whiten(W);
    reduced -= column_gram(W);
    Eigen pairs = positive_eigen(std::move(reduced), kGramCutoff, limit);
    pairs.keep_above(noise);
    if (pairs.values.is_empty()) {
      reject_data(
          "The classes do not differ under this kernel, or regularization is too small. Change one of the two.");
    }

    pairs.vectors.each_row() /= arma::sqrt(pairs.values).t();
    mat explained = W * pairs.vectors;
    factor.unwhiten_directions(explained);
    mat A = E * pairs.vectors;
    A -= N.times_transposed(explained.t());
    A /= std::sqrt(rho);
    return A;
  }

  const Deviations N;
  const double regularization;
  const uword neighbors;  // zero unless the scatter is KernelNDA's
  const double exponent;
  const uword limit;  // on the number of outputs
};

}  // namespace

SUBSPACE_SOLVER(KernelDiscriminant);

}  // namespace subspace
