#include "core/operations.hpp"
#include "linalg/qr.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {

SUBSPACE_OPERATION(pca)(const Arguments& in, Results& out) {
  Prepared data(in.matrix("X"), false, true);
  const double degrees_of_freedom = data.X.n_cols - 1.0;
  const double noise = kEpsilon * std::max<uword>(std::min(data.X.n_rows, data.X.n_cols), 32);
  SampleSpan span(std::move(data.X), noise, in.count_or("nComponents", SampleSpan::kAll));
  if (span.rank() == 0) reject_identical_rows();
  span.keep_first(span.rank_holding(in.number_or("energy", 1)));

  // Components past the rank of the data carry no variance, but the caller asked for that many columns.
  const uword count = in.count_or("nComponents", span.rank());
  const vec scatter = arma::resize(span.scatter(), count, 1);
  out.vector("mean", data.mean);
  out.fill("components", data.mean.n_elem, count, [&](mat& components) {
    if (count == span.rank()) {
      span.basis(components);
    } else {
      components = complete_basis(span.basis(), count);
    }
    fix_signs(components);
  });
  out.vector("explainedVariance", scatter / degrees_of_freedom);
  out.vector("explainedVarianceRatio", scatter / span.total_scatter());
}

}  // namespace subspace
