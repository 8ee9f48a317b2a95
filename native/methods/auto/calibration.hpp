#pragma once

// Temperature scaling: the factor by which scores from cross-validation best serve as log-probabilities.
#include "core/armadillo.hpp"

namespace subspace {

struct Calibration {
  double sharpness;
  double loss;  // the weighted log-loss at that sharpness
};

// The true classes, and how much each sample counts. A label keeps 1 − doubt and spreads the rest over all classes, so
// that a perfect score on a few samples does not give certainty.
struct SoftLabels {
  const uvec& labels;
  const vec& weights;
  double doubt;
};

// For the logits sharpness·scores + offsets, where the scores have a column for each sample.
Calibration calibrate(const mat& scores, const vec& offsets, const SoftLabels& truth, double least, double most);
// The same, within a wide range that follows the size of the scores.
Calibration calibrate(const mat& scores, const vec& offsets, const SoftLabels& truth);

}  // namespace subspace
