// Kernel discriminant analysis whose within-class scatter Sw is made regular by extending its spectrum into its null
// space. The regular S̃w has the inverse I/λ₀ + U(Λ̃⁻¹ − I/λ₀)Uᵀ, so only the range U of Sw is ever needed.
#include "core/operations.hpp"
#include "kernel/feature_space.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/tridiagonal_eigen.hpp"
#include "linalg/vectors.hpp"
#include "statistics/classes.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

// Λ̃⁻¹ and, after it, 1/λ₀. A spectrum that decays as α/(k + β) has reciprocals on a line, which is drawn through the
// first eigenvalue and the last reliable one.
vec inverse_spectrum(const vec& values, bool replace_tail) {
  const uword rank = values.n_elem;
  vec inverse(rank + 1, arma::fill::ones);
  if (rank == 0) return inverse;

  const double twice_median = values[(rank - 1) / 2] + values[rank / 2];
  uword reliable = std::min<uword>(2, rank);
  while (reliable < rank && values[reliable] >= twice_median - values[rank - 1]) ++reliable;
  const double slope = rank == 1 ? 0 : (1 / values[reliable - 1] - 1 / values[0]) / (reliable - 1);

  const uword kept = replace_tail ? reliable : rank;
  for (uword k = 0; k <= rank; ++k) inverse[k] = k < kept ? 1 / values[k] : 1 / values[0] + k * slope;
  return inverse;
}

// Vectors are given by coordinates, or by coefficients over the samples; the metric G is then I, or the Gram matrix.
struct Scatters {
  Tridiagonal within;      // Sw, or the Gram matrix of the deviations from the class means, which has its eigenvalues
  mat M, GM;               // the centred class means, each times the root of its class's size: Sb = MMᵀ
  double total;            // the trace of Sw + Sb
  const Classes* classes;  // of the samples, if vectors are coefficients over them
};

Scatters scatters_of_features(mat X, const Classes& classes) {
  const double total = squared_norm(X);
  mat M = classes.center(X);
  M.each_row() %= arma::sqrt(classes.sizes()).t();
  return {Tridiagonal(row_gram(X)), M, M, total, nullptr};
}

Scatters scatters_of_gram(const mat& K, const Classes& classes) {
  const double total = arma::trace(K);
  require_finite(vec{total});
  if (total <= 0) {
    if (squared_norm(K) == 0) reject_flat_kernel();
    reject_data("The kernel is so indefinite that it leaves the rows no variance. Choose another kernel.");
  }
  mat residuals = K;
  mat GM = classes.center(residuals);
  arma::inplace_trans(residuals);
  classes.center(residuals);

  mat M = classes.one_hot().t();
  M.each_row() /= arma::sqrt(classes.sizes()).t();
  GM.each_row() %= arma::sqrt(classes.sizes()).t();
  return {Tridiagonal(std::move(residuals)), std::move(M), std::move(GM), total, &classes};
}

// S̃w⁻¹M. Turning these few columns to the tridiagonal form and back costs far less than forming U.
mat solve_within(const Scatters& scatters, bool replace_tail) {
  const Eigen within = tridiagonal_eigen(scatters.within, scatters.M.n_rows, {kGramCutoff * scatters.total});
  const vec inverse = inverse_spectrum(within.values, replace_tail);
  // Rounding leaks a little of the class means into the weak eigenvectors, where it would be magnified.
  const auto remove_class_means = [&](mat& A) {
    if (scatters.classes == nullptr) return;
    arma::inplace_trans(A);
    scatters.classes->center(A);
    arma::inplace_trans(A);
  };
  mat A = scatters.GM;
  remove_class_means(A);
  scatters.within.rotate_back(A);
  mat correction = within.vectors.t() * A;
  for (uword k = 0; k < correction.n_rows; ++k) {
    correction.row(k) *= (inverse[k] - inverse.back()) / (scatters.classes == nullptr ? 1 : within.values[k]);
  }
  A = within.vectors * correction;
  scatters.within.rotate(A);
  remove_class_means(A);
  A += inverse.back() * scatters.M;
  return A;
}

// The leading solutions of Sb·w = e·S̃w·w with wᵀS̃w·w = 1. They lie in the span of A = S̃w⁻¹M, so the problem is c×c.
Eigen discriminants(const Scatters& scatters, const Arguments& in) {
  const mat &M = scatters.M, &GM = scatters.GM;
  const mat A = solve_within(scatters, in.text("spectrum") == "tail");
  Eigen pairs = positive_eigen(GM.t() * A, kGramCutoff, M.n_cols - 1);
  if (pairs.values.is_empty() || arma::dot(M, GM) <= kScatterCutoff * scatters.total) {
    reject_data("The class means do not differ under this kernel, or it is too indefinite. Choose another kernel.");
  }
  pairs.keep_first(
      in.count_up_to("nComponents", pairs.values.n_elem, "the number of directions in which the class means differ"));
  pairs.vectors.each_row() /= arma::sqrt(pairs.values).t();
  pairs.vectors = A * pairs.vectors;
  fix_signs(pairs.vectors);
  return pairs;
}

}  // namespace

SUBSPACE_OPERATION(eigenRegularizedKda)(const Arguments& in, Results& out) {
  const Classes classes(in.indices("labels"));
  const Kernel kernel(in);
  const mat& X = in.matrix("X");
  Eigen axes;
  if (kernel.type() == Kernel::Type::linear && !is_wide(X)) {
    const Reduction data(X, std::nullopt);
    axes = discriminants(scatters_of_features(data.X, classes), in);
    data.write(out, axes.vectors);
    out.number("gamma", 0);
    out.matrix("embedding", axes.vectors.t() * data.X);
  } else {
    FeatureSpace space(kernel, X, Centering::samples);
    axes = discriminants(scatters_of_gram(space.gram(), classes), in);
    space.write(out, axes.vectors);
    out.matrix("embedding", axes.vectors.t() * space.gram());
  }
  out.vector("eigenvalues", axes.values);
}

}  // namespace subspace
