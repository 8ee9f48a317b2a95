// KernelDA, KernelNDA and KernelSDA: once the kernel is chosen, solve S_b·v = λ(S + ρI)v in its feature space.
// For the mapped samples Φ, S_b = ΦEEᵀΦᵀ and S = ΦNNΦᵀ, so Woodbury's identity leaves one n×n Cholesky factorisation.
#include "core/operations.hpp"
#include "core/shortcuts.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/ridge_path.hpp"
#include "linalg/vectors.hpp"
#include "methods/kernel_discriminant/between_scatter.hpp"
#include "methods/kernel_discriminant/select_kernel.hpp"
#include "statistics/moments.hpp"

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

// What the fit and the search over ridges share.
class KernelScatters : public KernelSelection {
 public:
  explicit KernelScatters(const Arguments& in)
      : KernelSelection(in),
        N(in.text("scatter") == "within" ? classes() : Classes(uvec(line().n_elem, arma::fill::zeros))),
        neighbors(in.count_or("nNeighbors", 0)),
        exponent(in.number_or("weightPower", 0)),
        limit(in.count_or("nComponents", neighbors > 0 ? classes().count() - 1 : line().n_elem)) {}

 protected:
  // Once the kernel is chosen: sets `variance`, E, EᵀKE and NKE.
  void measure(const mat& K) {
    variance = arma::trace(K) / K.n_cols;
    if (variance < 0) reject_indefinite_kernel();
    if (variance == 0) reject_flat_kernel();
    E = neighbors > 0 ? boundary_scatter(K, classes(), neighbors, exponent) : subclass_scatter(line(), subclasses());
    if (kTakesShortcuts && neighbors > 0 && E.is_square() && E.is_trimatl()) {
      multiply_by_triangle(K);
    } else {
      NKE = E.t() * K;
      EKE = NKE * E;
    }
    if (arma::trace(EKE) < -kGramCutoff * variance) reject_indefinite_kernel();
    NKE = N.times_transposed(std::move(NKE));
  }

  double ridge(double regularization) const { return regularization * variance / E.n_rows; }

  // `explained` is (NKE)ᵀ(NKN + ρI)⁻¹NKE. What it leaves of EᵀKE has the eigenvalues ρλ, which scale the vectors.
  mat leading_combinations(const mat& explained) const {
    Eigen pairs = positive_eigen(EKE - explained, kGramCutoff, limit);
    pairs.keep_above(1e-14 * (variance + std::abs(arma::trace(EKE))));
    return pairs.vectors.each_row() / arma::sqrt(pairs.values).t();
  }

  const Deviations N;
  const uword neighbors;  // zero unless the scatter is KernelNDA's
  const double exponent;
  const uword limit;  // on the number of outputs
  double variance = 0;
  mat E, EKE, NKE;

 private:
  // EᵀK and EᵀKE, without the products of the zeros above E's diagonal.
  void multiply_by_triangle(const mat& K) {
    const uword n = K.n_cols;
    NKE.set_size(n, n);
    EKE.set_size(n, n);
    const auto from = [n](const mat& A, uword row, uword col, uword rows, uword cols) {
      return Block(&A.at(row, col), rows, cols, n);
    };
    // From the last strip, since each of EᵀKE needs the later rows of EᵀK.
    for (uword end = n, width = 0; end > 0; end -= width) {
      width = std::min<uword>(end, n < 512 ? 48 : 144);
      const uword j = end - width, rest = n - j;
      const Block strip = from(E, j, j, rest, width);
      multiply_into(from(NKE, j, 0, width, n), 0, 1, strip.t(), from(K, j, 0, rest, n));
      multiply_into(from(EKE, j, j, rest, width), 0, 1, from(NKE, j, j, rest, rest), strip);
    }
    mirror_lower(EKE);
  }
};

class KernelDiscriminant final : public KernelScatters {
 public:
  explicit KernelDiscriminant(const Arguments& in)
      : KernelScatters(in), given_regularization(in.optional_number("regularization")) {}

  void finish(Results& out) override {
    KernelSelection::finish(out);
    FeatureSpace& space = chosen_space();
    const mat& K = space.gram();
    measure(K);
    const double regularization = given_regularization ? *given_regularization : choose_regularization(space);
    if (!given_regularization) out.number("chosenRidge", regularization);
    mat A = discriminants(K, ridge(regularization));
    fix_signs(A);
    out.matrix("centroids", A.t() * classes().means(K));
    space.write(out, std::move(A));
  }

 private:
  // The discriminants span the same space as kernel ridge regression onto the classes, with the penalty nρ.
  double choose_regularization(FeatureSpace& space) const {
    const Eigen pairs = space.spectrum();
    return leave_one_out_penalty(pairs.values, pairs.vectors, Prepared(classes().one_hot(), false, true).X, true) /
           variance;
  }

  // The coefficients of the leading solutions, scaled to vᵀ(S + ρI)v = 1.
  mat discriminants(const mat& K, double rho) {
    Cholesky factor;  // LLᵀ = NKN + ρI
    if (!factor.try_factor(N.times_transposed(N.times_transposed(K)), rho)) reject_indefinite_kernel();
    mat W = std::move(NKE);
    factor.whiten(W);
    const mat V = leading_combinations(column_gram(W));
    if (V.is_empty()) {
      reject_data(
          "The classes do not differ under this kernel, or regularization is too small. Change one of the two.");
    }
    mat explained = W * V;
    factor.unwhiten_directions(explained);
    mat A = E * V;
    A -= N.times_transposed(explained.t());
    A /= std::sqrt(rho);
    return A;
  }

  const std::optional<double> given_regularization;
};

class KernelDiscriminantPath final : public KernelScatters {
 public:
  explicit KernelDiscriminantPath(const Arguments& in)
      : KernelScatters(in),
        X(in.matrix("X")),
        queries(in.matrix("queries")),
        values(in.vector("values")),
        wanted(in.count_or("nComponents", 1)) {}

  void finish(Results& out) override {
    KernelSelection::finish(out);
    FeatureSpace& space = chosen_space();
    const mat& K = space.gram();
    measure(K);
    // The class means, then the queries.
    const mat points = arma::join_rows(classes().means(K), space.products_with(X, queries)),
              unexplained = E.t() * points;
    const RidgePath path(N.times_transposed(N.times_transposed(K)),
                         arma::join_rows(NKE, N.times_transposed(points.t())), NKE);
    predict_along(values, queries.n_cols, out, [&](double regularization) {
      const mat explained = path.at(ridge(regularization));
      const mat V = explained.is_empty() ? mat() : leading_combinations(explained.head_cols(E.n_cols));
      if (V.n_cols < wanted) return mat();
      const mat Z = V.t() * (unexplained - explained.tail_cols(points.n_cols));
      const mat centroids = Z.head_cols(classes().count());
      mat nearness = centroids.t() * Z.tail_cols(queries.n_cols);
      return mat(nearness.each_col() - squared_column_norms(centroids) / 2);
    });
  }

 private:
  const mat X, queries;
  const vec values;
  const uword wanted;
};

}  // namespace

SUBSPACE_SOLVER(KernelDiscriminantPath);
SUBSPACE_SOLVER(KernelDiscriminant);

}  // namespace subspace
