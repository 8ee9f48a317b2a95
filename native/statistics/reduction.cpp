#include "statistics/reduction.hpp"

#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {

Reduction::Reduction(mat samples, std::optional<double> energy, uword limit)
    : X(std::move(samples)), mean(center(X)), total_variance(squared_norm(X) / X.n_cols) {
  require_finite(vec{total_variance});
  if (!std::isnormal(total_variance)) reject_identical_rows();
  if (!energy) return;
  span_.emplace(std::move(X), kScatterCutoff);
  span_->keep_first(std::min(span_->rank_holding(*energy), limit));
  X = span_->coordinates();
}

void Reduction::write(Results& out, const mat& W) const {
  mat components = lift(W);
  fix_signs(components);
  out.vector("mean", mean);
  out.matrix("components", components);
}

}  // namespace subspace
