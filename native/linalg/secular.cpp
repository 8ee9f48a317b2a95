#include "linalg/secular.hpp"

#include "core/parallel.hpp"
#include "linalg/quad.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

struct PoleSum {
  double value, slope;
};

// Σ squaresᵢ/(dᵢ − λ) and its derivative, at λ = origin + offset.
SUBSPACE_FUSED PoleSum sum_poles(const double* d, const double* squares, uword size, double origin, double offset) {
  Quad values{}, slopes{};
  size_t i = 0;
  for (; i + 4 <= size; i += 4) {
    const Quad inverse = 1 / ((*quad(d + i) - origin) - offset), term = *quad(squares + i) * inverse;
    values += term;
    slopes += term * inverse;
  }
  PoleSum sum{total(values), total(slopes)};
  for (; i < size; ++i) {
    const double inverse = 1 / ((d[i] - origin) - offset), term = squares[i] * inverse;
    sum.value += term;
    sum.slope += term * inverse;
  }
  return sum;
}

// productsᵢ ← productsᵢ·(dᵢ − λ)/(dᵢ − pole)
SUBSPACE_VECTORIZED void multiply_by_ratios(double* products, const double* d, uword size, double origin, double offset,
                                            double pole) {
#pragma omp simd
  for (size_t i = 0; i < size; ++i) products[i] *= ((d[i] - origin) - offset) / (d[i] - pole);
}

SUBSPACE_VECTORIZED void unit_quotients(double* entries, const double* z, const double* d, uword size, double origin,
                                        double offset) {
#pragma omp simd
  for (size_t i = 0; i < size; ++i) entries[i] = z[i] / ((d[i] - origin) - offset);
  const double factor = 1 / std::sqrt(dot(entries, entries, size));
#pragma omp simd
  for (size_t i = 0; i < size; ++i) entries[i] *= factor;
}

}  // namespace

RankOneUpdate::RankOneUpdate(vec d, const vec& z, double rho)
    : d_(std::move(d)), origins_(d_), offsets_(d_.n_elem), z_(d_.n_elem, arma::fill::ones) {
  const uword n = d_.n_elem;
  const vec squares = arma::square(z);
  in_parallel(n, 5.0 * n, [&](uword first, uword end) {
    for (uword j = first; j < end; ++j) find_root(j, squares, rho);
  });
  for (uword j = 0; j < n; ++j) {
    multiply_by_ratios(z_.memptr(), d_.memptr(), j, origins_[j], offsets_[j], d_[j]);
    z_[j] *= (d_[j] - origins_[j]) - offsets_[j];
    multiply_by_ratios(z_.memptr() + j + 1, d_.memptr() + j + 1, n - j - 1, origins_[j], offsets_[j], d_[j]);
  }
  for (uword i = 0; i < n; ++i) z_[i] = std::copysign(std::sqrt(std::abs(z_[i])), z[i]);
}

// Each step stands one pole in for all those on either side of a cut, with the same value and slope, and solves that
// quadratic (Li's "middle way", 1993). Where it would leave the bracket, the bracket is halved.
void RankOneUpdate::find_root(uword j, const vec& squares, double rho) {
  const uword n = d_.n_elem;
  double &origin = origins_[j], &t = offsets_[j];
  if (n == 1) {
    t = rho * squares[0];
    return;
  }
  const bool is_last = j + 1 == n;
  const uword cut = is_last ? j : j + 1;
  double low = 0, high = is_last ? 2 * rho * arma::accu(squares) : d_[cut] - d_[j];
  t = high / 2;
  for (int step = 0; step < 200; ++step) {
    const PoleSum left = sum_poles(d_.memptr(), squares.memptr(), cut, origin, t);
    const PoleSum right = sum_poles(d_.memptr() + cut, squares.memptr() + cut, n - cut, origin, t);
    const double f = 1 / rho + left.value + right.value;
    if (step == 0 && !is_last && f < 0) std::tie(origin, t, high) = std::tuple(d_[cut], -t, 0.0);
    const double size = 1 / rho + std::abs(left.value) + std::abs(right.value);
    if (std::abs(f) <= 2 * kEpsilon * size) return;
    (f < 0 ? low : high) = t;

    // The model is c − near/t + far/(gap − t).
    const double to_left = (d_[cut - 1] - origin) - t, to_right = (d_[cut] - origin) - t;
    const double c = f - to_left * left.slope - to_right * right.slope;
    const double weights[] = {square(to_left) * left.slope, square(to_right) * right.slope};
    const bool is_left_near = origin == d_[cut - 1];
    const double gap = d_[is_left_near ? cut : cut - 1] - origin;
    const double a = c * gap + weights[0] + weights[1], b = weights[is_left_near ? 0 : 1] * gap;
    const double root = (is_last ? -1 : 1) * std::sqrt(std::abs(square(a) - 4 * b * c));
    const double next = (a > 0) != is_last ? 2 * b / (a + root) : (a - root) / (2 * c);
    if (std::min(std::abs(next - t), high - low) <= 2 * kEpsilon * std::abs(t)) return;
    t = low < next && next < high ? next : (low + high) / 2;
  }
}

void RankOneUpdate::vector(uword j, double* entries) const {
  unit_quotients(entries, z_.memptr(), d_.memptr(), d_.n_elem, origins_[j], offsets_[j]);
}

}  // namespace subspace
