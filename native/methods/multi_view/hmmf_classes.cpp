#include "methods/multi_view/hmmf_classes.hpp"

#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

void restrict_covariance(mat& covariance, CovarianceShape shape) {
  if (shape == CovarianceShape::full) return;
  vec variances = covariance.diag();
  if (shape == CovarianceShape::spherical) variances.fill(arma::mean(variances));
  covariance.zeros();
  covariance.diag() = variances;
}

}  // namespace

CovarianceShape covariance_shape(const std::string& name) {
  if (name == "full") return CovarianceShape::full;
  return name == "diagonal" ? CovarianceShape::diagonal : CovarianceShape::spherical;
}

double log_determinant(const Cholesky& factor) {
  double total = 0;
  for (const double pivot : factor.pivots()) total += std::log(pivot);
  return total;
}

void LatentClass::maximize(mat H, const mat& information, CovarianceShape shape, double kappa) {
  const double q = H.n_rows, n = H.n_cols;
  mu = center(H);
  mat covariance = row_gram(H);
  covariance += n * V;
  covariance /= n + kappa;
  restrict_covariance(covariance, shape);
  sigma.factor(covariance, kappa / (n + kappa));

  const mat precision = sigma.inverse();
  const Cholesky posterior(precision + information);
  const double log_volume = log_determinant(sigma);
  V = posterior.inverse();
  pull = precision * mu;
  offset = -(log_determinant(posterior) + log_volume + dot(pull.memptr(), mu.memptr(), mu.n_elem)) / 2;
  penalty = kappa / 2 * (arma::trace(precision) + log_volume - q);
}

}  // namespace subspace
