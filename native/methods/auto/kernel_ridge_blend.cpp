// One member of the blend: kernel ridge regression onto class indicators. One eigendecomposition gives the exact
// leave-one-out outputs for every ridge, and those choose the ridge and turn the outputs into log-probabilities.
#include "core/operations.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/eigen.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "methods/auto/calibration.hpp"
#include "statistics/classes.hpp"

namespace subspace {
namespace {

// The ridges are 10^1.5, 10^1, … 10^−7, for a kernel whose mean eigenvalue is 1.
constexpr int kRidgeCount = 18;
double ridge_at(int step) { return std::pow(10.0, 1.5 - step / 2.0); }

struct RidgeFit {
  mat dual;       // c×n
  mat residuals;  // of each sample, when its group is left out
};

// For a centred kernel with trace n, and centred targets.
RidgeFit best_ridge_fit(mat K, const mat& targets, const Classes& groups) {
  // The constant becomes the first eigenvector, and is left to the intercept.
  K += 2;
  const Eigen spectrum = eigen(std::move(K));
  const mat& U = spectrum.vectors;
  const mat squares = arma::square(U), projected = targets * U;
  const uword n = U.n_rows;
  const mat by_sample = groups.count() < n ? mat(U.t()) : mat();

  RidgeFit best;
  double least = kInfinity;
  for (int step = 0; step < kRidgeCount; ++step) {
    vec inverses(n, arma::fill::zeros);
    const double ridge = ridge_at(step);
    for (uword k = 1; k < n; ++k) inverses[k] = 1 / (std::max(spectrum.values[k], 0.0) + ridge);
    mat shrunk = projected;
    shrunk.each_row() %= inverses.t();
    RidgeFit fit{shrunk * U.t(), {}};
    fit.residuals = fit.dual;

    // With H = U·diag(inverses)·Uᵀ, a group's residuals are its dual coefficients over its block of H.
    const vec diagonal = squares * inverses, roots = arma::sqrt(inverses);
    Cholesky block;
    for (uword group = 0; group < groups.count(); ++group) {
      const uvec& members = groups.members(group);
      if (members.n_elem == 1) {
        fit.residuals.col(members[0]) /= diagonal[members[0]];
        continue;
      }
      mat factor = by_sample.cols(members), residuals = fit.dual.cols(members);
      factor.each_col() %= roots;
      block.factor(column_gram(factor));
      block.solve_from_right(residuals);
      fit.residuals.cols(members) = residuals;
    }
    // A gain that is only rounding would be taken on one backend and not on another.
    const double loss = squared_norm(fit.residuals);
    if (loss >= least * (1 - 1e-6)) continue;
    least = loss;
    best = std::move(fit);
  }
  return best;
}

// Logits = sharpness·(map·outputs + shift) + offsets, for outputs without the intercept.
struct Head {
  mat map;
  vec shift, offsets;
  mat scores;  // the bracket, for the left-out samples
  Calibration calibration;
};

// Takes the outputs of class k for Gaussian about slope·(indicator of k − priors), with the given precision.
Head gaussian_head(const mat& outputs, const vec& priors, double slope, const mat& precision, const vec& log_priors) {
  mat means(priors.n_elem, priors.n_elem, arma::fill::eye);
  means.each_col() -= priors;
  Head head{means.t() * precision, vec(priors.n_elem), log_priors, {}, {}};
  const mat products = head.map * means;
  for (uword k = 0; k < priors.n_elem; ++k) head.shift[k] = -slope / 2 * products.at(k, k);
  head.scores = head.map * outputs;
  head.scores.each_col() += head.shift;
  return head;
}

// The inverse covariance of the errors, shrunk more when there are few samples to a class.
mat shrunk_precision(const mat& errors) {
  const double c = errors.n_rows, weight = std::min(1.0, 2 * c / errors.n_cols);
  mat covariance = row_gram(errors);
  covariance *= (1 - weight) * (c - 1) / std::max(squared_norm(errors), 1e-300);
  Cholesky factor;
  factor.factor(covariance, weight);
  return factor.inverse();
}

}  // namespace

SUBSPACE_OPERATION(kernelRidgeMember)(const Arguments& in, Results& out) {
  const Classes classes(in.indices("labels")), groups(in.indices("groups"));
  const SoftLabels truth{in.indices("labels"), in.vector("weights"), in.number("doubt")};
  mat K = in.matrix("K");
  const uword n = K.n_rows, c = classes.count();
  const vec mean = K * vec(n, arma::fill::ones) / n, priors = classes.priors();
  const double overall = arma::accu(mean) / n;
  for (uword i = 0; i < n; ++i) {
    for (uword j = 0; j < n; ++j) K.at(j, i) += overall - mean[i] - mean[j];
  }
  const double scale = n / arma::trace(K);
  K *= scale;
  require_finite(K);
  mat targets = classes.one_hot();
  targets.each_col() -= priors;
  const RidgeFit fit = best_ridge_fit(std::move(K), targets, groups);

  // Leaving a group out also lowers its classes' share of the intercept, which says nothing about new samples.
  const mat left_out = targets - fit.residuals, group_means = groups.means(targets);
  mat outputs = left_out;
  for (uword i = 0; i < n; ++i) {
    const double size = groups.sizes()[groups.of(i)];
    subtract_multiple(outputs.colptr(i), -size / (n - size), group_means.colptr(groups.of(i)), c);
  }
  const double slope = std::clamp(dot(outputs.memptr(), targets.memptr(), n * c) / squared_norm(targets), 0.0, 1.0);
  const bool is_weighted = in.has("classWeights");
  vec log_priors = priors;
  for (uword k = 0; k < c; ++k) log_priors[k] = std::log(priors[k] * (is_weighted ? in.vector("classWeights")[k] : 1));

  // Unweighted, the largest output wins. With more than two classes, discriminant analysis of them may do better.
  const mat identity(c, c, arma::fill::eye);
  Head head{identity, priors, vec(c, arma::fill::zeros), left_out, {}};
  head.scores.each_col() += priors;
  if (is_weighted) head = gaussian_head(outputs, priors, slope, identity, log_priors);
  head.calibration = calibrate(head.scores, head.offsets, truth);
  if (c > 2) {
    Head other = gaussian_head(outputs, priors, slope, shrunk_precision(outputs - slope * targets), log_priors);
    other.calibration = calibrate(other.scores, other.offsets, truth);
    if (other.calibration.loss < head.calibration.loss * (1 - 1e-9)) head = std::move(other);
  }

  const double sharpness = head.calibration.sharpness;
  mat components = fit.dual.t() * head.map.t();
  components *= sharpness * scale;
  head.scores *= sharpness;
  head.scores.each_col() += head.offsets;
  out.vector("mean", mean);
  out.matrix("components", components);
  out.vector("intercept", sharpness * head.shift + head.offsets);
  out.matrix("logits", head.scores);
  out.number("loss", head.calibration.loss);
}

}  // namespace subspace
