// Linear discriminant analysis. The shrunk within-class covariance is kept as HHᵀ + diag(ridge), so that with more
// features than samples it is inverted through an n×n matrix.
#include "core/operations.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/ridge_path.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/vectors.hpp"
#include "statistics/classes.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// Ledoit and Wolf's (2004) weight for shrinking the covariance of the centred samples Z towards a multiple of I.
double ledoit_wolf_weight(const mat& Z) {
  const double d = Z.n_rows, n = Z.n_cols;
  const vec lengths = squared_column_norms(Z);
  const double covariance_norm = squared_norm(smaller_gram(Z)) / square(n);
  const double distance_to_target = covariance_norm - square(arma::accu(lengths) / n) / d;
  const double sampling_error = (squared_norm(lengths) / n - covariance_norm) / n;
  if (Z.n_rows == 1 || sampling_error <= 1e-12 * covariance_norm) return 0;
  return sampling_error < distance_to_target ? sampling_error / distance_to_target : 1;
}

// The Ledoit–Wolf weight is 0 for a class of two rows whatever they are, and too low for three. Such a class gets at
// least this much. It was chosen on twelve sets of images, spectra, genes and tables, where 0.1 to 0.5 did alike.
constexpr double kSmallClassWeight = 0.3;
constexpr uword kSmallClassSize = 3;

class WithinCovariance {
 public:
  // From samples less their class means, those means less `mean`, and that mean.
  WithinCovariance(mat residuals, const Classes& classes, const mat& means, const vec& mean)
      : H(std::move(residuals)), ridge(H.n_rows, arma::fill::zeros), deviations(H.n_rows), magnitudes(H.n_rows) {
    H /= std::sqrt(H.n_cols);
    const vec within = squared_row_norms(H);
    for (uword label = 0; label < classes.count(); ++label) {
      deviations += classes.sizes()[label] / H.n_cols * arma::square(means.unsafe_col(label));
    }
    for (uword j = 0; j < H.n_rows; ++j) {
      deviations[j] = std::sqrt(deviations[j] + within[j]);
      magnitudes[j] = std::abs(mean[j]) + deviations[j];
      if (within[j] > 0 && is_rounding(std::sqrt(within[j]), magnitudes[j])) H.row(j).zeros();
    }
    require_finite(magnitudes);
  }

  bool is_zero() const { return H.is_zero(); }

  void shrink(double weight) {
    ridge.fill(weight * squared_norm(H) / H.n_rows);
    H *= std::sqrt(1 - weight);
  }

  // Each class gets its own weight, estimated on its standardised features. A feature that is constant in a class has
  // no scale there. `as_scikit_learn` takes 1, in whatever unit; otherwise it is the deviation over all samples.
  void shrink_automatically(const Classes& classes, bool as_scikit_learn) {
    const double root_n = std::sqrt(H.n_cols);
    // Many small classes together do determine the covariance of a few features.
    const double scarcity = std::min(1.0, 1.0 * H.n_rows / (H.n_cols - classes.count()));
    for (uword label = 0; label < classes.count(); ++label) {
      mat Z = H.cols(classes.members(label)) * root_n;
      vec scales = squared_row_norms(Z);
      for (uword j = 0; j < scales.n_elem; ++j) {
        scales[j] = std::sqrt(scales[j] / Z.n_cols);
        if (!is_rounding(scales[j], magnitudes[j])) continue;
        if (scales[j] > 0) Z.row(j).zeros();
        scales[j] = as_scikit_learn || deviations[j] == 0 ? 1 : deviations[j];
      }
      Z.each_col() /= scales;
      const bool is_small = !as_scikit_learn && Z.n_cols <= kSmallClassSize;
      const double weight = std::max(ledoit_wolf_weight(Z), is_small ? kSmallClassWeight * scarcity : 0);
      ridge += weight * squared_norm(Z) / H.n_elem * arma::square(scales);
      for (const uword i : classes.members(label)) H.col(i) *= std::sqrt(1 - weight);
    }
  }

  // The inverse applied to M; without any shrinkage, the pseudo-inverse on standardised features.
  mat solve(mat M) && {
    const bool shrunk = ridge.min() > 0;
    const vec scales = shrunk ? vec(arma::sqrt(ridge)) : feature_scales(H, vec(H.n_rows, arma::fill::zeros));
    H.each_col() /= scales;
    M.each_col() /= scales;
    shrunk ? solve_shrunk(M) : solve_in_range(M);
    return M.each_col() / scales;
  }

 private:
  // M ← (I + HHᵀ)⁻¹M
  void solve_shrunk(mat& M) const {
    Cholesky factor;
    factor.factor(smaller_gram(H), 1);
    if (!is_wide(H)) return factor.solve(M);
    mat multipliers = H.t() * M;
    factor.solve(multipliers);
    M -= H * multipliers;
  }

  void solve_in_range(mat& M) {
    const SampleSpan span(std::move(H), 1e-10);
    M = span.lift(span.coordinates_of(M).each_col() / span.scatter());
  }

  mat H;
  vec ridge;
  vec deviations, magnitudes;  // of each feature, over all samples
};

// Priors move the boundaries between the classes, and leave the covariance and the axes as they are.
vec log_priors(const Arguments& in, const Classes& classes) {
  return arma::log(in.has("priors") ? in.vector("priors") : classes.priors());
}

}  // namespace

SUBSPACE_OPERATION(lda)(const Arguments& in, Results& out) {
  const Classes classes(in.indices("labels"));
  Prepared data(in.matrix("X"), false, true);
  const mat means = classes.center(data.X);
  WithinCovariance within(std::move(data.X), classes, means, data.mean);
  if (within.is_zero()) {
    reject_data("There is no within-class scatter: no class has two rows that differ. Try RidgeClassifier.");
  }
  in.has("shrinkage") ? within.shrink(in.number("shrinkage"))
                      : within.shrink_automatically(classes, in.flag("asScikitLearn"));
  const mat coefficients = std::move(within).solve(means);

  // The discriminant axes lie in the span of the coefficients, which leaves a c×c eigenproblem.
  const vec root_priors = arma::sqrt(classes.priors());
  const mat products = means.t() * coefficients;
  Eigen between = positive_eigen(products % (root_priors * root_priors.t()), 1e-10);
  between.keep_first(classes.count() - 1);
  if (between.values.is_empty()) reject_data("The class means do not differ in any direction that has scatter.");
  mat components = coefficients * (between.vectors % (root_priors * (1 / arma::sqrt(between.values)).t()));
  fix_signs(components);

  out.vector("mean", data.mean);
  out.matrix("components", components);
  out.vector("explainedVarianceRatio", between.values / arma::accu(between.values));
  out.matrix("coefficients", coefficients);
  out.vector("intercept", log_priors(in, classes) - products.diag() / 2);
}

// With shrinkage w, the covariance is (1 − w)(HHᵀ + λI) for λ = w·variance / (1 − w).
SUBSPACE_OPERATION(ldaPath)(const Arguments& in, Results& out) {
  const Classes classes(in.indices("labels"));
  Prepared data(in.matrix("X"), false, true);
  mat& H = data.X;
  const mat means = classes.center(H);
  H /= std::sqrt(H.n_cols);
  const double variance = squared_norm(H) / H.n_rows;
  const mat points = arma::join_rows(means, in.matrix("queries").each_col() - data.mean);
  const mat unshrunk = is_wide(H) ? mat(means.t() * points) : mat();
  const RidgePath path = is_wide(H) ? RidgePath(smaller_gram(H), H.t() * points, H.t() * means)
                                    : RidgePath(smaller_gram(H), points, means);
  predict_along(in.vector("values"), in.matrix("queries").n_cols, out, [&](double weight) {
    const double lambda = weight * variance / (1 - weight);
    mat products = path.at(lambda);
    if (products.is_empty()) return products;
    if (is_wide(H)) products = (unshrunk - products) / lambda;  // Woodbury's identity
    products /= 1 - weight;
    const vec intercept = log_priors(in, classes) - products.diag() / 2;
    products.shed_cols(0, classes.count() - 1);
    return mat(products.each_col() + intercept);
  });
}

}  // namespace subspace
