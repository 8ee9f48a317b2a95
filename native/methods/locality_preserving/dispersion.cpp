#include "methods/locality_preserving/dispersion.hpp"

#include "linalg/exponential.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/distances.hpp"

namespace subspace {
namespace {

using Batch = Dispersion::Batch;

// `weight` with the sign of `gap`, or zero where there is no gap.
inline double pull(double weight, double gap) { return gap == 0 ? 0 : std::copysign(weight, gap); }

SUBSPACE_VECTORIZED double sum_with_slope(const double* weights, size_t size, const double* z, double* slope) {
  double total = 0;
  for (size_t j = 1; j < size; weights += j++) {
    const double here = z[j];
    total += sum_of(j, [=](size_t i) { return weights[i] * std::abs(here - z[i]); });
    slope[j] = sum_of(j, [=](size_t i) { return pull(weights[i], here - z[i]); });
#pragma omp simd
    for (size_t i = 0; i < j; ++i) slope[i] -= pull(weights[i], here - z[i]);
  }
  return total;
}

// The strides are the vector lanes, so a group of three gains as much as one of thousands.
SUBSPACE_VECTORIZED void add_sums_along(const double* weights, size_t size, const double* z, const double* direction,
                                        const Batch& strides, Batch& totals) {
  Batch sums = totals;
  for (size_t j = 1; j < size; weights += j++) {
    for (size_t i = 0; i < j; ++i) {
      const double gap = z[j] - z[i], drift = direction[j] - direction[i];
#pragma GCC unroll 8
      for (size_t k = 0; k < sums.size(); ++k) sums[k] += weights[i] * std::abs(gap + strides[k] * drift);
    }
  }
  totals = sums;
}

}  // namespace

void Dispersion::add_group(const mat& samples, uword first, double width) {
  const uword size = samples.n_cols;
  if (size < 2) return;
  mat D;
  squared_distances(samples, D);
  vec weights(D.n_elem / 2 - size / 2, arma::fill::none);
  double* packed = weights.memptr();
  for (uword j = 1; j < size; ++j) packed = std::copy_n(D.colptr(j), j, packed);

  // Equal samples add nothing to the sum. With a weight they would add rounding, which can drown weak pairs.
  std::replace(weights.begin(), weights.end(), 0.0, kInfinity);
  has_distinct_pair_ |= std::any_of(weights.begin(), weights.end(), [](double length) { return length < kInfinity; });
  decay(weights, std::max(1 / width, std::numeric_limits<double>::min()));
  strongest_ = std::max(strongest_, weights.max());
  groups_.push_back({first, size, std::move(weights)});
}

double Dispersion::at(const vec& z, vec& slope) const {
  slope.zeros(z.n_elem);
  double total = 0;
  for (const auto& [first, size, weights] : groups_) {
    total += sum_with_slope(weights.memptr(), size, &z[first], &slope[first]);
  }
  return total;
}

Batch Dispersion::along(const vec& z, const vec& direction, const Batch& strides) const {
  Batch totals{};
  for (const auto& [first, size, weights] : groups_) {
    add_sums_along(weights.memptr(), size, &z[first], &direction[first], strides, totals);
  }
  return totals;
}

}  // namespace subspace
