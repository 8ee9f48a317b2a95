#pragma once

#include "methods/image/image.hpp"

namespace subspace {

// Multi-scale Retinex: each channel against the blurred brightness, in logarithms. The three channels share the blur,
// which evens out the light without greying large patches of one colour.
class Retinex {
 public:
  // `clip` standard deviations either side of the mean are stretched over 0…255.
  Retinex(uword height, uword width, const vec& sigmas, double clip);

  void apply(Channels& rgb) const;

 private:
  struct Blur {
    mat across, down;
  };

  mat log_surround(const Channels& rgb) const;

  std::vector<Blur> blurs_;
  std::array<double, 256> log_intensity_;  // an intensity is the pixel plus 1
  double clip_;
};

}  // namespace subspace
