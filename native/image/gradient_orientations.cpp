// The direction of an image's gradient at each pixel, as a cosine and a sine.
#include "operations.hpp"

namespace subspace {
namespace {

// A gradient of at most this share of the image's largest value is only rounding.
constexpr double kFlat = 1e-12;

// The derivative along an axis of `length` pixels that lie `stride` apart: central, and one-sided at the two ends.
void differentiate(const vec& image, size_t length, size_t stride, double* slope) {
  if (length == 1) {
    std::fill_n(slope, image.n_elem, 0.0);
    return;
  }
  const size_t last = (length - 1) * stride;
  for (const double* pixel = image.begin(); pixel != image.end(); pixel += last + stride, slope += last + stride) {
    for (size_t i = stride; i < last; ++i) slope[i] = 0.5 * (pixel[i + stride] - pixel[i - stride]);
    for (size_t i = 0; i < stride; ++i) {
      slope[i] = pixel[i + stride] - pixel[i];
      slope[last + i] = pixel[last + i] - pixel[last + i - stride];
    }
  }
}

// Gives each gradient (x, y) the length 1/√pixels. One no longer than `flat` becomes (flat_cosine, 0) on that scale.
SUBSPACE_VECTORIZED void keep_directions(double* x, double* y, size_t pixels, double flat, double flat_cosine) {
  const double unit = 1 / std::sqrt(static_cast<double>(pixels));
#pragma omp simd
  for (size_t i = 0; i < pixels; ++i) {
    const double length = std::sqrt(square(x[i]) + square(y[i]));
    const double factor = unit / length;
    x[i] = length > flat ? factor * x[i] : unit * flat_cosine;
    y[i] = length > flat ? factor * y[i] : 0;
  }
}

}  // namespace

SUBSPACE_OPERATION(gradientOrientations)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const uword pixels = X.n_rows, line_length = in.count("lineLength");
  const double flat_cosine = in.text("flatPixels") == "angleZero" ? 1 : 0;
  out.fill("Z", 2 * pixels, X.n_cols, [&](mat& Z) {
    vec image;
    for (uword i = 0; i < X.n_cols; ++i) {
      // Scaling by a power of two is exact, and keeps the squares in range.
      const double largest = arma::abs(X.col(i)).max();
      const double scale = std::ldexp(1.0, -std::ilogb(std::max(largest, std::numeric_limits<double>::min())));
      image = scale * X.unsafe_col(i);
      double* along = Z.colptr(i);
      double* across = along + pixels;
      differentiate(image, line_length, 1, along);
      differentiate(image, pixels / line_length, line_length, across);
      keep_directions(along, across, pixels, kFlat * (scale * largest), flat_cosine);
    }
  });
}

}  // namespace subspace
