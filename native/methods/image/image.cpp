#include "methods/image/image.hpp"

namespace subspace {

Images::Images(const Arguments& in)
    : height(in.count("imageShape.0")), width(in.count("imageShape.1")), X_(in.matrix("X")) {}

Channels Images::read(uword image, uword top, uword bottom) const {
  const size_t depth = X_.n_rows / (height * width);
  const double* values = X_.colptr(image) + depth * width * top;
  Channels rgb;
  for (size_t channel = 0; channel < depth; ++channel) {
    rgb[channel].set_size(width, bottom - top);
    uword* plane = rgb[channel].memptr();
    for (size_t i = 0, size = rgb[channel].n_elem; i < size; ++i) plane[i] = to_byte(values[depth * i + channel]);
  }
  if (depth == 1) rgb[2] = rgb[1] = rgb[0];
  return rgb;
}

mat grey_of(const Channels& rgb) {
  const auto& [red, green, blue] = rgb;
  mat grey(red.n_rows, red.n_cols, arma::fill::none);
  for (uword i = 0; i < grey.n_elem; ++i) {
    const uword rounded = (299 * red[i] + 587 * green[i] + 114 * blue[i] + 500) / 1000;
    grey[i] = rounded;
  }
  return grey;
}

mat neighbors_at(const mat& plane, int64_t right, int64_t down) {
  const int64_t width = plane.n_rows, height = plane.n_cols;
  const int64_t shift = std::min(std::abs(right), width), kept = width - shift;
  mat neighbors(plane.n_rows, plane.n_cols, arma::fill::none);
  for (int64_t y = 0; y < height; ++y) {
    const double* from = plane.colptr(std::clamp<int64_t>(y + down, 0, height - 1));
    double* to = neighbors.colptr(y);
    if (right < 0) {
      std::copy_n(from, kept, std::fill_n(to, shift, from[0]));
    } else {
      std::fill_n(std::copy_n(from + shift, kept, to), shift, from[width - 1]);
    }
  }
  return neighbors;
}

}  // namespace subspace
