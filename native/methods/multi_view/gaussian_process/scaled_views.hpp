#pragma once

#include "core/call.hpp"
#include "statistics/classes.hpp"

namespace subspace {

// One view of the training samples, centred and scaled to a mean squared norm of 1.
struct ScaledView {
  double width;  // D, its number of features
  mat gram;
  mat targets;  // what a decoder explains: √D times the samples, or at most n rows with the same Gram matrix
};

// Reads "X" and "viewWidths". Throws if a view is constant.
struct ScaledViews {
  explicit ScaledViews(const Arguments& in);

  uword count() const { return views.size(); }

  mat samples;  // scaled, and still joined
  vec mean, scales;
  std::vector<ScaledView> views;
};

// Latent points to start from: the scores of ridge LDA on the joined views, with unit variance. Where "nComponents"
// asks for more, the principal components of what those leave follow.
mat discriminant_start(const ScaledViews& data, const Classes& classes, const Arguments& in);

}  // namespace subspace
