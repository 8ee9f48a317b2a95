#include "proximal/shrinkage.hpp"

#include "linalg/eigen.hpp"
#include "linalg/products.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "operations.hpp"

namespace subspace {
namespace {

double shrink_through_gram(mat& A, double threshold) {
  Eigen kept = eigen(smaller_gram(A));
  kept.keep_above(square(threshold));
  const vec singular_values = arma::sqrt(kept.values);
  // A is multiplied by E·diag(1 − threshold/σ)·Eᵀ = HHᵀ on its shorter side.
  mat& H = kept.vectors;
  H.each_row() %= arma::sqrt(arma::clamp(1 - threshold / singular_values, 0.0, 1.0)).t();
  A = is_wide(A) ? mat(mat(A * H) * H.t()) : mat(H * mat(H.t() * A));
  return arma::accu(singular_values - threshold);
}

double shrink_through_svd(mat& A, double threshold) {
  Svd parts = thin_svd(A);
  shrink_entries(parts.values, threshold);
  parts.U.each_row() %= parts.values.t();
  A = parts.U * parts.V.t();
  return arma::accu(parts.values);
}

}  // namespace

SUBSPACE_VECTORIZED void shrink_entries(mat& A, double threshold) {
  double* x = A.memptr();
#pragma omp simd
  for (size_t i = 0; i < A.n_elem; ++i) x[i] -= std::min(std::max(x[i], -threshold), threshold);
}

void shrink_columns(mat& A, double threshold) {
  for (uword j = 0; j < A.n_cols; ++j) {
    const double length = arma::norm(A.unsafe_col(j));
    A.col(j) *= length > threshold ? 1 - threshold / length : 0;
  }
}

double shrink_singular_values(mat& A, double threshold) {
  const double size = arma::norm(A, "fro");
  if (size <= threshold) {
    A.zeros();
    return 0;
  }
  // The Gram matrix is much the faster way, but squaring leaves an error of about ε·size²/threshold in the result.
  const bool gram_is_accurate = threshold >= 1e-5 * size && size > 1e-100 && size < 1e100;
  return gram_is_accurate ? shrink_through_gram(A, threshold) : shrink_through_svd(A, threshold);
}

SUBSPACE_OPERATION(shrink)(const Arguments& in, Results& out) {
  mat A = in.matrix("A");
  const double threshold = in.number("threshold");
  const std::string part = in.text("part");
  if (part == "entries") shrink_entries(A, threshold);
  if (part == "rows") shrink_columns(A, threshold);
  if (part == "singularValues") shrink_singular_values(A, threshold);
  out.matrix("Z", A);
}

}  // namespace subspace
