#include "methods/metric/kiss.hpp"

#include "core/shortcuts.hpp"
#include "kernel/feature_space.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/lapack.hpp"
#include "linalg/lu.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

mat dual_inverse(const mat& K, const Pairs& pairs, Pair kind, double ridge) {
  // This is also √H(I + √H·K·√H/ridge)⁻¹√H, at a third of the work, unless the kernel is too indefinite.
  const auto between_roots = [&](mat A) {
    A = pairs.times_root(kind, std::move(A));
    arma::inplace_trans(A);
    return pairs.times_root(kind, std::move(A));
  };
  if (Cholesky factor; kTakesShortcuts && pairs.has_root() && factor.try_factor(between_roots(K / ridge), 1)) {
    mat T = between_roots(factor.inverse());
    mirror_lower(T);
    return T;
  }
  mat system = pairs.times_laplacian(kind, K).t() / ridge;
  system.diag() += 1;
  mat T = pairs.times_laplacian(kind, mat(arma::size(K), arma::fill::eye));
  Lu(std::move(system)).solve(T);
  return (T + T.t()) / 2;
}

double dissimilar_spread(const mat& K, const Pairs& pairs) {
  const double spread = arma::trace(pairs.times_laplacian(Pair::dissimilar, K)) / pairs.count(Pair::dissimilar);
  require_finite(vec{spread});
  if (spread < 0)
    reject_data("The kernel is so indefinite that dissimilar rows are no distance apart. Choose another.");
  if (!std::isnormal(spread)) reject_flat_kernel();
  return spread;
}

}  // namespace subspace
