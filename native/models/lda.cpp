// Linear discriminant analysis. The shrunk within-class covariance is kept as HHᵀ + diag(ridge), so that with more
// features than samples it is inverted through an n×n matrix.
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/ridge_path.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/vectors.hpp"
#include "operations.hpp"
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

class WithinCovariance {
 public:
  // From samples less their class means.
  explicit WithinCovariance(mat residuals) : H(std::move(residuals)), ridge(H.n_rows, arma::fill::zeros) {
    H /= std::sqrt(H.n_cols);
  }

  bool is_zero() const { return H.is_zero(); }

  void shrink(double weight) {
    ridge.fill(weight * squared_norm(H) / H.n_rows);
    H *= std::sqrt(1 - weight);
  }

  // Each class gets its own weight, estimated on its standardised features, as in scikit-learn.
  void shrink_automatically(const Classes& classes) {
    const vec origin(H.n_rows, arma::fill::zeros);
    const double root_n = std::sqrt(H.n_cols);
    for (uword label = 0; label < classes.count(); ++label) {
      mat Z = H.cols(classes.members(label)) * root_n;
      const vec scales = feature_scales(Z, origin);
      Z.each_col() /= scales;
      const double weight = ledoit_wolf_weight(Z);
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
};

}  // namespace

SUBSPACE_OPERATION(lda)(const Arguments& in, Results& out) {
  const Classes classes(in.indices("labels"));
  Prepared data(in.matrix("X"), false, true);
  const mat means = classes.center(data.X);
  WithinCovariance within(std::move(data.X));
  if (within.is_zero()) {
    reject_data("There is no within-class scatter: no class has two rows that differ. Try RidgeClassifier.");
  }
  in.has("shrinkage") ? within.shrink(in.number("shrinkage")) : within.shrink_automatically(classes);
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
  out.vector("intercept", arma::log(classes.priors()) - products.diag() / 2);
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
    const vec intercept = arma::log(classes.priors()) - products.diag() / 2;
    products.shed_cols(0, classes.count() - 1);
    return mat(products.each_col() + intercept);
  });
}

}  // namespace subspace
