#include "methods/multi_view/gaussian_process/likelihood.hpp"

#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

double Likelihood::evaluate(const mat& K, const mat& Y, double d) {
  if (!all_finite(K.memptr(), K.n_elem) || !factor_.try_factor(K)) return kInfinity;
  double log_determinant = 0;
  for (const double pivot : factor_.pivots()) log_determinant += std::log(pivot);
  const mat inverse = factor_.inverse();
  A = Y * inverse;
  column_gram(A, H);
  for (uword i = 0; i < H.n_elem; ++i) H[i] = (d * inverse[i] - H[i]) / 2;
  return (d * log_determinant + dot(A.memptr(), Y.memptr(), Y.n_elem)) / 2;
}

}  // namespace subspace
