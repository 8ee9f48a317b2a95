#include "pairwise/gram_distances.hpp"

#include "linalg/lapack.hpp"

namespace subspace {

mat distances_from_gram(const mat& K) {
  const vec lengths = K.diag();
  mat D(K.n_rows, K.n_cols, arma::fill::none);
  for (uword j = 0; j < K.n_cols; ++j) {
    for (uword i = 0; i < K.n_rows; ++i) D.at(i, j) = std::max(lengths[i] + lengths[j] - 2 * K.at(i, j), 0.0);
  }
  require_finite(D);
  return D;
}

void settle_ties(mat& D) {
  const double largest = D.max();
  if (largest == 0) return;
  for (double& distance : D) distance = std::rint(distance / largest * 0x1p36);
}

}  // namespace subspace
