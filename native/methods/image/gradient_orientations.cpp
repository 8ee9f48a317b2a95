// The direction of an image's gradient at each pixel, as a cosine and a sine.
#include "core/operations.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// A gradient of at most this share of the image's largest value is only rounding.
constexpr double kFlat = 1e-12;

// The derivative along an axis of `length` pixels that lie `stride` apart: central or forward, and at the two ends
// towards the inside.
void differentiate(const vec& image, size_t length, size_t stride, bool forward, double* slope) {
  if (length == 1) {
    std::fill_n(slope, image.n_elem, 0.0);
    return;
  }
  const size_t last = (length - 1) * stride;
  const size_t behind = forward ? 0 : stride;
  const double factor = forward ? 1 : 0.5;
  for (const double* pixel = image.begin(); pixel != image.end(); pixel += last + stride, slope += last + stride) {
    for (size_t i = stride; i < last; ++i) slope[i] = factor * (pixel[i + stride] - pixel[i - behind]);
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

class Orientations {
 public:
  explicit Orientations(const Arguments& in)
      : X(in.matrix("X")),
        line_length(in.count("lineLength")),
        forward(in.text("differences") == "forward"),
        flat_cosine(in.text("flatPixels") == "angleZero" ? 1 : 0) {}

  // Writes the cosines of image i, and then its sines.
  void write(uword i, double* along) {
    // Scaling by a power of two is exact, and keeps the squares in range.
    const double largest = arma::abs(X.col(i)).max();
    const double scale = std::ldexp(1.0, -std::ilogb(std::max(largest, std::numeric_limits<double>::min())));
    image = scale * X.unsafe_col(i);
    double* across = along + X.n_rows;
    differentiate(image, line_length, 1, forward, along);
    differentiate(image, X.n_rows / line_length, line_length, forward, across);
    keep_directions(along, across, X.n_rows, kFlat * (scale * largest), flat_cosine);
  }

 private:
  const mat& X;
  const uword line_length;
  const bool forward;
  const double flat_cosine;
  vec image;
};

}  // namespace

// The mean output at unit length, or zero if the outputs cancel.
SUBSPACE_OPERATION(meanOrientation)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  Orientations orientations(in);
  vec sum(2 * X.n_rows), z(2 * X.n_rows);
  for (uword i = 0; i < X.n_cols; ++i) {
    orientations.write(i, z.memptr());
    sum += z;
  }
  if (is_rounding(std::sqrt(squared_norm(sum)), X.n_cols)) sum.zeros();
  normalize_columns(sum);
  out.vector("direction", sum);
}

SUBSPACE_OPERATION(gradientOrientations)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  Orientations orientations(in);
  const vec direction = in.has("direction") ? in.vector("direction") : vec();
  if (!direction.is_empty() && direction.n_elem != 2 * X.n_rows) fail_internally("A direction has the wrong size.");
  out.fill("Z", 2 * X.n_rows, X.n_cols, [&](mat& Z) {
    for (uword i = 0; i < X.n_cols; ++i) {
      double* z = Z.colptr(i);
      orientations.write(i, z);
      subtract_multiple(z, dot(z, direction.memptr(), direction.n_elem), direction.memptr(), direction.n_elem);
    }
  });
}

}  // namespace subspace
