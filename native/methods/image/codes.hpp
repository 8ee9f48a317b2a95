// What the descriptors count: a small whole number for each pixel, from its colour or from its surroundings.
#pragma once

#include "methods/image/image.hpp"

namespace subspace {

// A plane of numbers below `bins`.
struct Codes {
  umat plane;
  uword bins;
};

// Each channel cut into `bins` levels. A colour on the boundary of two takes the upper one.
Channels hsv_levels(Channels rgb, uword bins);
Channels lab_levels(Channels rgb, uword bins);

// One code for each combination of the three levels.
Codes joint_codes(const Channels& levels, uword bins);

// The scale-invariant local ternary pattern: whether each of four neighbours is darker or brighter than the pixel by
// more than a share `threshold` of it.
constexpr uword kSiltpBins = 81;
Codes siltp_codes(const mat& grey, uword radius, double threshold);

// The direction of the gradient without its sign, to the nearest multiple of 22.5°.
Codes direction_codes(const mat& grey);

}  // namespace subspace
