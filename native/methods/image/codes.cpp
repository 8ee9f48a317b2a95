#include "methods/image/codes.hpp"

namespace subspace {
namespace {

// Keeps rounding from deciding an exact tie, so that every backend gives the same code.
constexpr double kTieMargin = 1e-9;

// The rows give X, Y and Z from red, green and blue.
constexpr double kRgbToXyz[3][3] = {
    {0.412453, 0.357580, 0.180423}, {0.212671, 0.715160, 0.072169}, {0.019334, 0.119193, 0.950227}};

// Lab's response to t in 0…1: a cube root with a linear toe. Two of Halley's steps from a table reach full precision
// in a fraction of the time of std::cbrt.
class LabResponse {
 public:
  LabResponse() noexcept {
    for (int i = 0; i <= kSteps; ++i) roots_[i] = std::cbrt((i + 0.5) / kSteps);
  }

  double operator()(double t) const {
    if (t <= 0.008856) return 7.787 * t + 16.0 / 116;
    double root = roots_[static_cast<int>(t * kSteps)];
#pragma GCC unroll 2
    for (int step = 0; step < 2; ++step) {
      const double cube = root * root * root;
      root *= (cube + 2 * t) / (2 * cube + t);
    }
    return root;
  }

 private:
  static constexpr int kSteps = 1024;
  double roots_[kSteps + 1];
};

const LabResponse lab_response;

SUBSPACE_VECTORIZED void add_ternary_digit(const mat& grey, const mat& neighbors, double threshold, double place,
                                           mat& codes) {
  const double *centre = grey.memptr(), *other = neighbors.memptr();
  double* code = codes.memptr();
#pragma omp simd
  for (size_t i = 0; i < grey.n_elem; ++i) {
    const double darker = other[i] < (1 - threshold) * centre[i] - kTieMargin ? place : 0;
    const double brighter = other[i] > (1 + threshold) * centre[i] + kTieMargin ? 2 * place : 0;
    code[i] += darker + brighter;
  }
}

}  // namespace

Channels hsv_levels(Channels rgb, uword bins) {
  for (uword i = 0; i < rgb[0].n_elem; ++i) {
    const uword red = rgb[0][i], green = rgb[1][i], blue = rgb[2][i];
    const uword high = std::max(red, std::max(green, blue)), chroma = high - std::min(red, std::min(green, blue));
    const uword turn = 6 * std::max<uword>(chroma, 1);
    const uword hue = high == red     ? (green < blue ? turn : 0) + green - blue
                      : high == green ? 2 * chroma + blue - red
                                      : 4 * chroma + red - green;
    rgb[0][i] = bins * hue / turn;
    rgb[1][i] = std::min(bins * chroma / std::max<uword>(high, 1), bins - 1);
    rgb[2][i] = std::min(bins * high / 255, bins - 1);
  }
  return rgb;
}

// Flattened, since the WASM build would otherwise call the lambdas for each pixel.
__attribute__((flatten)) Channels lab_levels(Channels rgb, uword bins) {
  const auto level = [=](double value) {
    return static_cast<int>(std::clamp(bins * value + kTieMargin, 0.0, bins - 1.0));
  };
  for (uword i = 0; i < rgb[0].n_elem; ++i) {
    const auto response = [&](const double* row) {
      const double per_white = 1 / (255 * (row[0] + row[1] + row[2]));
      return lab_response(per_white * (row[0] * rgb[0][i] + row[1] * rgb[1][i] + row[2] * rgb[2][i]));
    };
    const double x = response(kRgbToXyz[0]), y = response(kRgbToXyz[1]), z = response(kRgbToXyz[2]);
    rgb[0][i] = level(1.16 * y - 0.16);
    rgb[1][i] = level(0.5 + 500.0 / 220 * (x - y));
    rgb[2][i] = level(0.5 + 200.0 / 220 * (y - z));
  }
  return rgb;
}

Codes joint_codes(const Channels& levels, uword bins) {
  Codes codes{levels[0], bins * bins * bins};
  for (uword i = 0; i < codes.plane.n_elem; ++i) codes.plane[i] += bins * (levels[1][i] + bins * levels[2][i]);
  return codes;
}

Codes siltp_codes(const mat& grey, uword radius, double threshold) {
  const int64_t reach = radius;
  mat sum(grey.n_rows, grey.n_cols, arma::fill::zeros);
  add_ternary_digit(grey, neighbors_at(grey, reach, 0), threshold, 1, sum);
  add_ternary_digit(grey, neighbors_at(grey, 0, -reach), threshold, 3, sum);
  add_ternary_digit(grey, neighbors_at(grey, -reach, 0), threshold, 9, sum);
  add_ternary_digit(grey, neighbors_at(grey, 0, reach), threshold, 27, sum);
  Codes codes{umat(grey.n_rows, grey.n_cols, arma::fill::none), kSiltpBins};
  std::transform(sum.begin(), sum.end(), codes.plane.begin(), [](double code) { return static_cast<int>(code); });
  return codes;
}

Codes direction_codes(const mat& grey) {
  // The tangents of 11.25°, 33.75°, 56.25° and 78.75°, where the bins of one quadrant meet.
  constexpr double kEdges[] = {0.198912367379658, 0.668178637919299, 1.496605762665489, 5.027339492125848};
  const mat right = neighbors_at(grey, 1, 0), left = neighbors_at(grey, -1, 0);
  const mat below = neighbors_at(grey, 0, 1), above = neighbors_at(grey, 0, -1);
  Codes codes{umat(grey.n_rows, grey.n_cols, arma::fill::none), 8};
  for (uword i = 0; i < grey.n_elem; ++i) {
    const double x = right[i] - left[i], y = below[i] - above[i];
    uword steepness = 0;
    for (const double edge : kEdges) steepness += static_cast<uword>(std::abs(y) > edge * std::abs(x));
    codes.plane[i] = (x * y < 0 ? 8 - steepness : steepness) % 8;
  }
  return codes;
}

}  // namespace subspace
