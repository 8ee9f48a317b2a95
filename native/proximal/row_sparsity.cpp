#include "proximal/row_sparsity.hpp"

#include "core/error.hpp"
#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

double strongest_correlation(const mat& X, const mat& T) {
  const vec lengths = row_lengths(X * T.t());
  require_finite(lengths);
  const double strongest = lengths.max();
  if (strongest <= 1e-13 * std::sqrt(squared_norm(X)) * std::sqrt(squared_norm(T))) {
    reject_data("The class means are equal, so no linear map tells the classes apart. Try a kernel method.");
  }
  return strongest;
}

}  // namespace

double squared_loss_penalty(const Arguments& in, const mat& X, const mat& T) {
  const double largest = 2 * strongest_correlation(X, T);
  const double penalty = in.number_or("sparsityPenalty", in.number("sparsity") * largest);
  if (penalty >= largest) {
    reject_option(
        "The option sparsityPenalty is so large for this data that every weight would be zero. "
        "Lower it, or use the relative option sparsity.");
  }
  return penalty;
}

double robust_loss_slope(const mat& X, const Classes& classes) {
  mat directions = classes.one_hot();
  center(directions);
  normalize_columns(directions);
  return strongest_correlation(X, directions);
}

}  // namespace subspace
