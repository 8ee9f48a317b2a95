#include "methods/image/retinex.hpp"

#include "linalg/vectors.hpp"

namespace subspace {
namespace {

// An image whose log ratios deviate by no more than this is flat.
constexpr double kFlatDeviation = 1e-9;

// Column i holds Gaussian weights about pixel i, which sum to 1 inside the image.
mat gaussian_blur(uword length, double sigma) {
  mat weights(length, length, arma::fill::none);
  for (uword i = 0; i < length; ++i) {
    double* column = weights.colptr(i);
    for (uword j = 0; j < length; ++j) column[j] = std::exp(-0.5 * square((static_cast<double>(i) - j) / sigma));
    const double total = sum_of(length, [=](size_t j) { return column[j]; });
    for (uword j = 0; j < length; ++j) column[j] /= total;
  }
  return weights;
}

}  // namespace

Retinex::Retinex(uword height, uword width, const vec& sigmas, double clip) : log_intensity_(), clip_(clip) {
  for (const double sigma : sigmas) blurs_.push_back({gaussian_blur(width, sigma), gaussian_blur(height, sigma)});
  for (uword pixel = 0; pixel < log_intensity_.size(); ++pixel) log_intensity_[pixel] = std::log(pixel + 1.0);
}

mat Retinex::log_surround(const Channels& rgb) const {
  mat light(rgb[0].n_rows, rgb[0].n_cols, arma::fill::none), surround(arma::size(light), arma::fill::zeros);
  for (uword i = 0; i < light.n_elem; ++i) light[i] = 1 + (rgb[0][i] + rgb[1][i] + rgb[2][i]) / 3.0;
  const double share = 1 / static_cast<double>(blurs_.size());
  for (const auto& [across, down] : blurs_) {
    const mat blurred = mat(across.t() * light) * down;
    for (uword i = 0; i < light.n_elem; ++i) surround[i] += share * std::log(blurred[i]);
  }
  return surround;
}

void Retinex::apply(Channels& rgb) const {
  const mat surround = log_surround(rgb);
  mat ratios(surround.n_elem, 3, arma::fill::none);
  for (uword channel = 0; channel < 3; ++channel) {
    for (uword i = 0; i < ratios.n_rows; ++i) ratios.at(i, channel) = log_intensity_[rgb[channel][i]] - surround[i];
  }
  ratios -= arma::accu(ratios) / ratios.n_elem;
  const double deviation = std::sqrt(squared_norm(ratios) / ratios.n_elem);
  const double range = deviation > kFlatDeviation ? std::max(2 * clip_ * deviation, kEpsilon) : kInfinity;
  for (uword channel = 0; channel < 3; ++channel) {
    for (uword i = 0; i < ratios.n_rows; ++i) rgb[channel][i] = to_byte(255 * (0.5 + ratios.at(i, channel) / range));
  }
}

}  // namespace subspace
