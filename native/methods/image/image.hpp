// 8-bit images as planes. A plane is width × height, so that a line of pixels is a contiguous column.
#pragma once

#include "core/call.hpp"
#include "core/parallel.hpp"

namespace subspace {

// Red, green and blue, or the levels of another colour space.
using Channels = std::array<umat, 3>;

// The samples of "X" as images of "imageShape": grey, or interleaved RGB.
class Images {
 public:
  explicit Images(const Arguments& in);

  uword count() const { return X_.n_cols; }
  // The lines from `top` up to `bottom` of one image, rounded and clamped to 0…255. Grey gives three equal channels.
  Channels read(uword image, uword top, uword bottom) const;

  const uword height, width;

 private:
  const mat& X_;
};

// Writes "Z", with a column for each image. Each thread has a copy of the descriptor, for its scratch space.
template <typename Descriptor>
void describe_images(const Descriptor& descriptor, Results& out) {
  out.fill("Z", descriptor.length(), descriptor.images.count(), [&](mat& Z) {
    const double cost = 200.0 * descriptor.images.height * descriptor.images.width;
    in_parallel(Z.n_cols, cost, [&](uword first, uword end) {
      Descriptor own = descriptor;
      for (uword image = first; image < end; ++image) own.describe(image, Z.colptr(image));
    });
  });
}

// The brightness, in whole numbers.
mat grey_of(const Channels& rgb);

// Each pixel's neighbour at this offset. Beyond the border, the border repeats.
mat neighbors_at(const mat& plane, int64_t right, int64_t down);

// The means of 2 × 2 pixels, rounded down if they are integers. An odd last line or column is dropped.
template <typename Plane>
Plane halved(const Plane& plane) {
  Plane half(plane.n_rows / 2, plane.n_cols / 2, arma::fill::none);
  for (uword y = 0; y < half.n_cols; ++y) {
    const auto *upper = plane.colptr(2 * y), *lower = plane.colptr(2 * y + 1);
    for (size_t x = 0; x < half.n_rows; ++x) {
      half.at(x, y) = (upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1]) / 4;
    }
  }
  return half;
}

// The nearest 8-bit value.
inline uword to_byte(double value) {
  const double raised = std::min(std::max(value, 0.0), 255.0) + 0.5;
  return static_cast<int>(raised);
}

}  // namespace subspace
