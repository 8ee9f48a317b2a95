#include "proximal/singular_values.hpp"

#include "linalg/eigen.hpp"
#include "linalg/products.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "proximal/shrinkage.hpp"

namespace subspace {

double SingularValueShrinkage::operator()(mat& A, double threshold) {
  const double size = arma::norm(A, "fro");
  if (size <= threshold) {
    A.zeros();
    rank_ = 0;
    return 0;
  }
  // The Gram matrix is much the faster way. Squaring leaves an error of about ε·size²/threshold in the result, but
  // never more than the √ε·size of the singular values that it loses altogether.
  const bool accurate = kEpsilon * size <= accuracy_ * threshold || accuracy_ >= 2 * std::sqrt(kEpsilon);
  return accurate && size > 1e-100 && size < 1e100 ? through_gram(A, threshold) : through_svd(A, threshold);
}

double SingularValueShrinkage::through_gram(mat& A, double threshold) {
  is_wide(A) ? column_gram(A, gram_) : row_gram(A, gram_);
  // The rank moves little from one step to the next, so a few more pairs than last time are usually all that survive.
  Eigen kept = top_eigen(gram_, rank_ + rank_ / 2 + 8);
  if (kept.values.n_elem < gram_.n_rows && kept.values.back() > square(threshold)) kept = eigen(gram_);
  kept.keep_above(square(threshold));
  rank_ = kept.values.n_elem;

  // A is multiplied by E·diag(1 − threshold/σ)·Eᵀ = HHᵀ on its shorter side.
  const vec singular_values = arma::sqrt(kept.values);
  mat& H = kept.vectors;
  H.each_row() %= arma::sqrt(arma::clamp(1 - threshold / singular_values, 0.0, 1.0)).t();
  if (3 * rank_ > 2 * H.n_rows) {  // with most of the pairs, one square product is cheaper than two thin ones
    row_gram(H, gram_);
    is_wide(A) ? product_ = A* gram_ : product_ = gram_ * A;
    A = product_;
  } else if (is_wide(A)) {
    A = (product_ = A * H) * H.t();
  } else {
    A = H * (product_ = H.t() * A);
  }
  return arma::accu(singular_values - threshold);
}

double SingularValueShrinkage::through_svd(mat& A, double threshold) {
  Svd parts = thin_svd(A);
  shrink_entries(parts.values, threshold);
  rank_ = arma::accu(parts.values > 0);
  parts.U.each_row() %= parts.values.t();
  A = parts.U * parts.V.t();
  return arma::accu(parts.values);
}

}  // namespace subspace
