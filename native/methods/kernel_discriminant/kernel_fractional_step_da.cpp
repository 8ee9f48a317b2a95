// Kernel fractional-step discriminant analysis. A kernel discriminant whitens the class means; then each step removes
// one axis, fading it out gradually so that the pairs of means about to collide gain weight and turn it away from them.
#include "core/operations.hpp"
#include "kernel/feature_space.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/distances.hpp"
#include "pairwise/gram_distances.hpp"
#include "pairwise/graph.hpp"
#include "statistics/classes.hpp"

namespace subspace {
namespace {

// For the usual small whole exponents, multiplying is several times faster than std::pow.
double to_power(double base, double exponent) {
  if (exponent > 16 || exponent != static_cast<int>(exponent)) return std::pow(base, exponent);
  double result = 1;
  for (int left = static_cast<int>(exponent); left > 0; --left) result *= base;
  return result;
}

double smallest_off_diagonal(const mat& D) {
  double smallest = kInfinity;
  for (uword j = 1; j < D.n_cols; ++j) smallest = std::min(smallest, *std::min_element(D.colptr(j), D.colptr(j) + j));
  return smallest;
}

// Reflects each column in the plane that is normal to `normal`.
void reflect(mat& A, const vec& normal) {
  const double scale = 2 / squared_norm(normal);
  for (uword j = 0; j < A.n_cols; ++j) {
    double* column = A.colptr(j);
    const double along = scale * dot(normal.memptr(), column, A.n_rows);
    for (uword i = 0; i < A.n_rows; ++i) column[i] -= along * normal[i];
  }
}

class KernelFractionalStepDa final : public Solver {
 public:
  explicit KernelFractionalStepDa(const Arguments& in)
      : space(Kernel(in), in.matrix("X"), Centering::outputs),
        power(in.number("weightPower")),
        passes(in.count("nSteps")),
        final_scale(in.number("finalScale")) {
    const Classes classes(in.indices("labels"));
    priors = classes.priors();
    mat K = std::move(space.gram());
    mat M = classes.center(K);
    D = distances_from_gram(classes.means(M.t()));
    const vec overall = M * priors;
    M.each_col() -= overall;
    whiten_means(row_gram(K), std::move(M), in.number("regularization"));

    const char* source = "the number of directions in which the class means differ";
    const uword intermediate = in.count_up_to("nIntermediate", Z.n_rows, source);
    target = in.count_up_to("nComponents", intermediate, source);
    T.eye(Z.n_rows, Z.n_rows);
    keep_leading(weighted_scatter(Z), intermediate);
  }

  bool is_done() const override { return Z.n_rows == target; }

  Step step() override {
    // Until the last pass only the weakest axis matters, since the others may turn among themselves to no effect.
    for (uword pass = 0; pass + 1 < passes; ++pass) {
      mat S = faded_scatter(std::pow(final_scale, pass / (passes - 1.0)));
      S *= -1;
      make_last(top_eigen(std::move(S), 1).vectors);
    }
    if (passes > 0) {
      keep_leading(faded_scatter(passes == 1 ? 1 : final_scale), Z.n_rows - 1);
    } else {
      Z.resize(Z.n_rows - 1, Z.n_cols);
      T.resize(Z.n_rows, T.n_cols);
    }
    squared_distances(Z, D);
    return {std::sqrt(smallest_off_diagonal(D)), is_done() ? 0 : kInfinity};
  }

  void finish(Results& out) override {
    mat coefficients = U * T.t();
    fix_signs(coefficients);
    space.write(out, std::move(coefficients));
  }

 private:
  // Sets U and Z from the summed within-class scatter of the kernel values, and their centred class means M.
  void whiten_means(mat within, mat M, double regularization) {
    const double n = within.n_rows;
    within /= n;
    // The share of the between-class scatter keeps the ridge positive when each class is a single point.
    const double spread = arma::trace(within) + 1e-6 * arma::dot(priors, squared_column_norms(M));
    if (spread == 0) reject_flat_kernel();
    within.diag() += regularization * spread / n;
    const Cholesky factor(std::move(within));
    factor.whiten(M);
    Svd parts = thin_svd(M);
    if (parts.values[0] <= 1e-10) reject_data("The class means are equal under this kernel. Take another kernel.");
    const uword rank = std::min<uword>(priors.n_elem - 1, arma::accu(parts.values > 1e-8 * parts.values[0]));
    U = std::move(parts.U);
    U.resize(U.n_rows, rank);
    Z = U.t() * M;
    factor.unwhiten_directions(U);
  }

  // Σ pᵢpⱼ·wᵢⱼ·(bᵢ − bⱼ)(bᵢ − bⱼ)ᵀ, with the weights that D gives. Relative to the closest pair's they cannot overflow.
  mat weighted_scatter(const mat& B) const {
    const double floor = std::max(1e-12 * D.max(), std::numeric_limits<double>::min());
    const double closest = std::max(smallest_off_diagonal(D), floor);
    mat W(D.n_rows, D.n_cols, arma::fill::zeros);
    for (uword j = 0; j < W.n_cols; ++j) {
      for (uword i = j + 1; i < W.n_rows; ++i) {
        W.at(i, j) = priors[i] * priors[j] * to_power(closest / std::max(D.at(i, j), floor), power / 2);
      }
    }
    mirror_lower(W);
    return mat(B * laplacian_of(std::move(W))) * B.t();
  }

  // The weighted scatter of the means with their last axis shrunk by `scale`.
  mat faded_scatter(double scale) {
    faded = Z;
    faded.row(Z.n_rows - 1) *= scale;
    squared_distances(faded, D);
    return weighted_scatter(faded);
  }

  // Moves to axes of which the last is this unit vector, by one Householder reflection.
  void make_last(vec axis) {
    axis.back() += std::copysign(1.0, axis.back());
    reflect(Z, axis);
    reflect(T, axis);
  }

  void keep_leading(mat scatter, uword count) {
    const mat axes = top_eigen(std::move(scatter), count).vectors;
    Z = axes.t() * Z;
    T = axes.t() * T;
  }

  FeatureSpace space;
  const double power;
  const uword passes;
  const double final_scale;
  uword target;  // the number of outputs
  vec priors;

  mat U;         // coefficients of the r whitened discriminant directions, n×r
  mat T;         // the m axes that are left, as orthonormal rows, m×r
  mat Z, faded;  // the class means on those axes, m×c
  mat D;         // the squared distances between the means that set the weights
};

}  // namespace

SUBSPACE_SOLVER(KernelFractionalStepDa);

}  // namespace subspace
