#include "linalg/weighted_ridge.hpp"

#include "core/shortcuts.hpp"
#include "linalg/lu.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

double floored(double penalty, const mat& system) {
  return std::max(penalty, 1e-12 * arma::trace(system) / system.n_rows);
}

SUBSPACE_VECTORIZED void gather_scaled(const double* from, const uvec& places, const vec& factors, size_t count,
                                       double* to) {
  const uword* place = places.memptr();
  const double* factor = factors.memptr();
  if (!kTakesShortcuts || count < places.n_elem) {
    for (size_t k = 0; k < count; ++k) to[k] = factor[k] * from[place[k]];
    return;
  }
#pragma omp simd
  for (size_t k = 0; k < count; ++k) to[k] = factor[k] * from[k];
}

}  // namespace

mat solve_weighted_normal_equations(mat gram, mat cross, const vec& q, double penalty) {
  const vec roots = arma::sqrt(q);
  for (uword j = 0; j < gram.n_cols; ++j) {
    double* column = gram.colptr(j);
#pragma omp simd
    for (size_t i = j; i < gram.n_rows; ++i) column[i] *= roots.mem[i] * roots.mem[j];
  }
  gram.diag() += floored(penalty, gram);
  cross.each_col() %= roots;
  Cholesky(std::move(gram)).solve(cross);
  cross.each_col() %= roots;
  return cross;
}

void WeightedRidge::set_targets(mat T) {
  T_ = std::move(T);
  if (is_wide(X_)) return;
  if (gram_.is_empty()) row_gram(X_, gram_);
  cross_ = X_ * T_.t();
  row_gram(T_, target_gram_);
}

const mat& WeightedRidge::solve(const vec& q, double penalty) {
  if (!is_wide(X_)) return W_ = solve_weighted_normal_equations(gram_, cross_, q, penalty);
  form_sample_gram(q);
  const double shift = floored(penalty, gram_);
  factor_.factor(gram_, shift);
  mat multipliers = T_.t();
  factor_.solve(multipliers);
  weights_from(multipliers, q);
  residuals_ = shift * multipliers;
  return W_;
}

mat WeightedRidge::outputs() const { return is_wide(X_) ? mat(T_ - mat(residuals_.t())) : mat(W_.t() * X_); }

mat WeightedRidge::residual_gram() const {
  if (is_wide(X_)) return column_gram(residuals_);
  mat gradient = gram_ * W_;
  gradient -= cross_;
  mat result = W_.t() * gradient;
  return result += cost();
}

mat WeightedRidge::cost() const {
  if (is_wide(X_)) return T_ * residuals_;
  return target_gram_ - mat(cross_.t() * W_);
}

const mat& WeightedRidge::solve_coupled(const std::function<mat(const mat&)>& times_M, const mat& G, const vec& q,
                                        double penalty, mat& F) {
  if (!is_wide(X_)) {
    W_ = solve_weighted_normal_equations(times_M(X_) * X_.t(), X_ * G.t(), q, penalty);
    F = W_.t() * X_;
    return W_;
  }
  form_sample_gram(q);
  mat system = times_M(gram_).t();
  system.diag() += floored(penalty, system);
  mat multipliers = G.t();
  Lu(std::move(system)).solve(multipliers);
  weights_from(multipliers, q);
  F = multipliers.t() * gram_;
  return W_;
}

// Leaves out the features whose share would be lost to rounding. They still get weights, so they can come back.
void WeightedRidge::form_sample_gram(const vec& q) {
  if (energies_.is_empty()) energies_ = squared_row_norms(X_);
  const double negligible = kEpsilon * dot(q.memptr(), energies_.memptr(), q.n_elem) / q.n_elem;
  uvec kept(q.n_elem, arma::fill::none);
  vec roots(q.n_elem, arma::fill::none);
  uword count = 0;
  for (uword j = 0; j < q.n_elem; ++j) {
    if (q[j] * energies_[j] < negligible) continue;
    kept[count] = j;
    roots[count++] = std::sqrt(q[j]);
  }
  scaled_.set_size(count, X_.n_cols);
  for (uword i = 0; i < X_.n_cols; ++i) gather_scaled(X_.colptr(i), kept, roots, count, scaled_.colptr(i));
  column_gram(scaled_, gram_);
}

void WeightedRidge::weights_from(const mat& multipliers, const vec& q) {
  W_ = X_ * multipliers;
  W_.each_col() %= q;
}

}  // namespace subspace
