#include "kernel/feature_space.hpp"

#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {

FeatureSpace::FeatureSpace(Kernel kernel, const mat& X, Centering centering)
    : kernel_(kernel), centering_(centering), size_(X.n_cols) {
  if (!is_linear()) {
    adopt(kernel_.fit(X));
    return;
  }
  X_ = X;
  if (centering == Centering::samples) {
    mean_ = center(X_);  // before any product, so that a large offset costs no digits
  } else {
    mean_ = centering == Centering::outputs ? mean_sample(X_) : vec(X_.n_rows, arma::fill::zeros);
  }
}

FeatureSpace::FeatureSpace(double gamma, mat squared_distances, Centering centering)
    : kernel_(gamma), centering_(centering), size_(squared_distances.n_cols) {
  adopt(kernel_.fit_to_distances(std::move(squared_distances)));
}

void FeatureSpace::adopt(mat K) {
  K_ = std::move(K);
  if (centering_ == Centering::samples) {
    mean_ = center_gram(K_);
  } else {
    mean_ = centering_ == Centering::outputs ? mean_sample(K_) : vec(size(), arma::fill::zeros);
  }
}

mat& FeatureSpace::gram() {
  if (is_linear() && K_.is_empty()) K_ = kernel_.fit(X_);
  return K_;
}

Eigen FeatureSpace::spectrum(uword limit) {
  Eigen pairs;
  if (is_linear() && !is_wide(X_)) {
    const SampleSpan span(X_, kGramCutoff, limit);
    pairs = {span.scatter(), span.coordinates().t()};
    normalize_columns(pairs.vectors);
    fix_signs(pairs.vectors);
  } else {
    pairs = positive_eigen(gram(), kGramCutoff, limit);
  }
  if (pairs.values.is_empty()) reject_flat_kernel();
  return pairs;
}

mat FeatureSpace::products_with(const mat& X, const mat& queries) const {
  if (is_linear()) return X_.t() * (queries.each_col() - mean_);
  mat K = kernel_.between(X, queries);
  K.each_col() -= mean_;
  if (centering_ == Centering::samples) K.each_row() -= arma::mean(K, 0);
  return K;
}

void FeatureSpace::write(Results& out, mat A) const {
  out.number("gamma", kernel_.gamma());
  out.vector("mean", mean_);
  if (is_linear()) return out.matrix("components", X_ * A);
  // Centring k(x) also subtracts its own mean, which comes to the same as centring the coefficients.
  if (centering_ == Centering::samples) A.each_row() -= arma::mean(A, 0);
  out.matrix("components", A);
}

void reject_flat_kernel() {
  reject_data("The kernel does not tell the rows apart. They are all the same, or its width is far off.");
}

// Z = componentsᵀ(k(x) − mean)
SUBSPACE_OPERATION(applyKernelMap)(const Arguments& in, Results& out) {
  const Kernel kernel(in);
  const mat& X = in.matrix("X");
  const mat& references = in.matrix("references");
  const mat& A = in.matrix("components");
  const vec& mean = in.vector("mean");
  out.fill("Z", A.n_cols, X.n_cols, [&](mat& Z) {
    for_each_block(X.n_cols, 512, [&](arma::span samples) {
      mat K = kernel.between(references, X.cols(samples));
      K.each_col() -= mean;
      Z.cols(samples) = A.t() * K;
    });
  });
}

}  // namespace subspace
