#pragma once

#include <optional>

#include "core/call.hpp"
#include "linalg/sample_span.hpp"

namespace subspace {

// Eigenvalues of a scatter matrix below this share of the largest count as zero.
constexpr double kScatterCutoff = 1e-12;

// The first step of most linear methods: centre the samples, and perhaps go on with their leading principal components.
class Reduction {
 public:
  // With an `energy`, keeps the fewest components that hold that share of the variance, and at most `limit`.
  // An energy of 1 loses nothing: it only moves to the span of the samples. Throws if the samples are all the same.
  Reduction(mat samples, std::optional<double> energy, uword limit = SampleSpan::kAll);

  // Directions in the space of X, as directions among the original features.
  mat lift(const mat& W) const { return span_ ? span_->lift(W) : W; }

  // Lifts a projection, applies the sign rule, and saves it as "components" with "mean".
  void write(Results& out, const mat& W) const;

  mat X;
  vec mean;
  double total_variance;  // the mean squared distance from the mean, before any reduction

 private:
  std::optional<SampleSpan> span_;
};

}  // namespace subspace
