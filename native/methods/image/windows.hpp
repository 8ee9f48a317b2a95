#pragma once

#include "methods/image/codes.hpp"

namespace subspace {

// Windows along one axis: they start at 0, step, 2·step, … for as long as they fit whole.
struct WindowAxis {
  uword size, step;

  uword count_in(uword length) const { return length < size ? 0 : (length - size) / step + 1; }
};

// Histograms of the codes in windows, as ln(1 + count). The work does not depend on the number of bins.
class WindowHistograms {
 public:
  WindowHistograms(WindowAxis down, WindowAxis across);

  // Takes the row of windows that starts at line `top`, and raises each bin of window w's histogram, at
  // `histograms + w·stride`, to its value there. So zeros become histograms, and a stride of 0 keeps the row's maxima.
  void raise(const Codes& codes, uword top, double* histograms, size_t stride);

  const WindowAxis down, across;

 private:
  vec log_counts_;
  std::vector<uword> counts_;  // all zero between windows
  std::vector<uword> seen_;    // the distinct codes of one window
};

// Scales part of a descriptor to unit length.
void normalize_part(double* part, uword length);

}  // namespace subspace
