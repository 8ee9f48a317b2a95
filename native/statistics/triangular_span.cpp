#include "statistics/triangular_span.hpp"

#include "core/memo.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {

// Centred samples sum to zero, so all but the last span them. If those are clearly independent, the Cholesky factor of
// their Gram matrix gives a basis, at a tenth of the cost of the principal axes.
bool try_in_triangular_span(const mat& X, Results& out, const std::function<mat(const mat&)>& learn) {
  if (!is_wide(X) || X.n_cols < 2) return false;
  const vec mean = mean_sample(X);
  mat F = remembered(Memo::gram, X, mean, [&] {
    mat gram;
    shifted_gram(X, mean, gram);
    return gram;
  });
  const uword rank = X.n_cols - 1;
  const double noise = 1e-8 * F.max() + 1e-12 * squared_norm(mean) + 1e-280;
  F.resize(rank, rank);
  Cholesky factor;
  if (!factor.try_factor(F) || factor.pivots().min() <= noise) return false;
  F = factor.lower().t();
  F.resize(rank, X.n_cols);
  for (uword j = 0; j < rank; ++j) subtract_multiple(F.colptr(rank), 1, F.colptr(j), rank);

  mat W = learn(F);
  factor.unwhiten_directions(W);
  W.resize(X.n_cols, W.n_cols);
  out.vector("mean", mean);
  out.fill("components", X.n_rows, W.n_cols, [&](mat& components) {
    shifted_product(X, mean, W, components);
    fix_signs(components);
  });
  return true;
}

}  // namespace subspace
