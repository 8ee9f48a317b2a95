#include "linalg/exponential.hpp"

#include "core/parallel.hpp"

namespace subspace {
namespace {

// 1/13!, ..., 1/1!, 1/0!
constexpr std::array<double, 14> taylor_coefficients() {
  std::array<double, 14> coefficients{};
  double factorial = 1;
  for (int power = 0; power < 14; factorial *= ++power) coefficients[13 - power] = 1 / factorial;
  return coefficients;
}

}  // namespace

SUBSPACE_VECTORIZED void decay_values(double* values, size_t size, double rate) {
  constexpr auto kTaylor = taylor_coefficients();
  constexpr double kLog2E = 1.4426950408889634;
  // ln 2 in two parts, of which the first has so few bits that its multiples are exact.
  constexpr double kLn2High = 0x1.62e42feep-1, kLn2Low = 0x1.a39ef35793c76p-33;
  // Adding this rounds to an integer, and leaves that integer in the low bits.
  constexpr double kRounder = 0x1.8p52;
#pragma omp simd
  for (size_t i = 0; i < size; ++i) {
    // exp(x) = 2^k·exp(r), with |r| ≤ ½ ln 2
    const double x = -rate * values[i];
    const double rounded = x * kLog2E + kRounder;
    const double k = rounded - kRounder;
    const double r = (x - k * kLn2High) - k * kLn2Low;
    double series = 0;
#pragma GCC unroll 14
    for (const double coefficient : kTaylor) series = series * r + coefficient;
    const auto two_to_k = __builtin_bit_cast(double, (__builtin_bit_cast(uint64_t, rounded) + 1023) << 52);
    const double result = series * two_to_k;
    values[i] = x < -707 ? 0 : result;
  }
}

void decay(mat& A, double rate) {
  in_parallel(A.n_elem, 5, [&](uword first, uword end) { decay_values(A.memptr() + first, end - first, rate); });
}

}  // namespace subspace
