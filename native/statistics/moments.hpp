#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// The one rule for "constant": whether a deviation is only the rounding of numbers of this magnitude. It allows for a
// long sum, and for text of 15 digits, while a time in milliseconds still varies.
inline bool is_rounding(double deviation, double magnitude) {
  return std::abs(deviation) <= 1e-13 * std::abs(magnitude);
}

// The mean sample. It is exact for a constant feature, so centring leaves that feature exactly zero.
vec mean_sample(const mat& X);

// Each sample less the origin. `shifted` may be X.
void shift(const mat& X, const vec& origin, mat& shifted);

// Subtracts the mean sample and returns it. A feature that is constant but for rounding becomes exactly zero.
vec center(mat& X);

// Each feature's standard deviation about `mean`, dividing by n. It is 1 for a feature that is constant to within
// rounding, so that it is always safe to divide by.
vec feature_scales(const mat& X, const vec& mean);

// A copy of the samples as a method wants them: scaled to unit length if asked, then centred if asked.
struct Prepared {
  Prepared(const mat& samples, bool normalize, bool centered);
  mat X;
  vec mean;  // what was subtracted
};

}  // namespace subspace
