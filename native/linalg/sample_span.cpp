#include "linalg/sample_span.hpp"

#include "core/error.hpp"
#include "linalg/products.hpp"

namespace subspace {

SampleSpan::SampleSpan(mat X, double cutoff, uword limit) : X_(std::move(X)), is_wide_(is_wide(X_)) {
  mat gram = smaller_gram(X_);
  total_scatter_ = arma::trace(gram);
  gram_ = positive_eigen(std::move(gram), cutoff, limit);
}

uword SampleSpan::rank_holding(double energy) const {
  uword count = 0;
  for (double held = 0; count < rank() && (energy >= 1 || held < energy * total_scatter_); ++count) {
    held += scatter()[count];
  }
  return count;
}

mat SampleSpan::coordinates() const {
  if (!is_wide_) return coordinates_of(X_);
  mat result = gram_.vectors.t();
  result.each_col() %= arma::sqrt(scatter());
  return result;
}

mat SampleSpan::coordinates_of(const mat& A) const {
  if (!is_wide_) return gram_.vectors.t() * A;
  mat result = gram_.vectors.t() * mat(X_.t() * A);
  result.each_col() /= arma::sqrt(scatter());
  return result;
}

mat SampleSpan::lift(const mat& Z) const {
  if (!is_wide_) return gram_.vectors * Z;
  return X_ * mat(gram_.vectors * (Z.each_col() / arma::sqrt(scatter())));
}

void SampleSpan::basis(mat& U) const {
  if (is_wide_) {
    U = X_ * (gram_.vectors.each_row() / arma::sqrt(scatter()).t());
  } else {
    U = gram_.vectors;
  }
}

mat SampleSpan::basis() const {
  mat U;
  basis(U);
  return U;
}

mat SampleSpan::take_coordinates() {
  if (is_wide_) return coordinates();
  mat samples = std::move(X_);
  if (rank() < samples.n_rows) return coordinates_of(samples);
  for_each_block(samples.n_cols, 2048,
                 [&](arma::span block) { samples.cols(block) = coordinates_of(samples.cols(block)); });
  return samples;
}

void reject_identical_rows() {
  reject_data("The rows have no variance to learn from: they are all the same, at least once scaled.");
}

}  // namespace subspace
