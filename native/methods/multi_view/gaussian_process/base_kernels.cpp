#include "methods/multi_view/gaussian_process/base_kernels.hpp"

#include "linalg/exponential.hpp"

namespace subspace {
namespace {

constexpr double kQuarterTurn = 1.5707963267948966;

// Of asin(x)/x as a series in x², highest power first. So many reach full precision for |x| ≤ ½.
constexpr std::array<double, 24> arcsine_coefficients() {
  std::array<double, 24> coefficients{};
  double central = 1;
  for (int k = 0; k < 24; ++k) {
    coefficients[23 - k] = central / (2 * k + 1);
    central *= (2.0 * k + 1) / (2 * k + 2);
  }
  return coefficients;
}

// Replaces each z by (2/π)·asin z. It vectorises, which the C library's asin does not.
SUBSPACE_VECTORIZED void arcsine_in_quarter_turns(double* z, size_t size) {
  constexpr auto kSeries = arcsine_coefficients();
#pragma omp simd
  for (size_t i = 0; i < size; ++i) {
    // asin a = π/2 − 2·asin √((1 − a)/2)
    const double a = std::abs(z[i]), folded = std::sqrt(std::abs(1 - a) / 2);
    const double x = a > 0.5 ? folded : a;
    double series = 0;
#pragma GCC unroll 24
    for (const double coefficient : kSeries) series = series * (x * x) + coefficient;
    const double turns = x * series / kQuarterTurn;
    z[i] = std::copysign(a > 0.5 ? 1 - 2 * turns : turns, z[i]);
  }
}

}  // namespace

KernelRun::KernelRun(BaseKernel kernel, double w, const vec& norms)
    : value(norms.n_elem), slope(norms.n_elem), pull(norms.n_elem), kernel_(kernel), w_(w), e_(w * norms) {
  damping.ones(norms.n_elem);
  if (kernel != BaseKernel::mlp) return;
  for (uword i = 0; i < e_.n_elem; ++i) damping[i] = 1 / (e_[i] + 2);
  root_damping_ = arma::sqrt(damping);
}

// Functions of r² = e + e′ − 2u.
SUBSPACE_VECTORIZED void KernelRun::evaluate_radial(const double* products, double other_e, uword first) {
  const size_t size = e_.n_elem - first;
  const double w = w_, *e = &e_[first], *p = products + first;
  double *k = &value[first], *dk = &slope[first];
  for (size_t i = 0; i < size; ++i) k[i] = std::max(e[i] + other_e - 2 * w * p[i], 0.0);
  if (kernel_ == BaseKernel::rbf) {
    std::copy_n(k, size, dk);
    decay_values(dk, size, 0.5);
    std::copy_n(dk, size, k);
  } else if (kernel_ == BaseKernel::rational_quadratic) {
    for (size_t i = 0; i < size; ++i) {
      k[i] = 2 / (2 + k[i]);
      dk[i] = square(k[i]);
    }
  } else {
    for (size_t i = 0; i < size; ++i) dk[i] = k[i] = std::sqrt(3 * k[i]);
    decay_values(dk, size, 1);
    for (size_t i = 0; i < size; ++i) {
      k[i] = (1 + k[i]) * dk[i];
      dk[i] *= 3;
    }
  }
  std::copy_n(dk, size, &pull[first]);
}

// (2/π)·asin z, for z = (u + 1)·κ and κ = 1/√((e + 2)(e′ + 2)).
SUBSPACE_VECTORIZED void KernelRun::evaluate_mlp(const double* products, double other_e, uword first) {
  const size_t size = e_.n_elem - first;
  const double w = w_, other_root = 1 / std::sqrt(other_e + 2), *roots = &root_damping_[first], *p = products + first;
  double *k = &value[first], *dk = &slope[first], *pulls = &pull[first];
#pragma omp simd
  for (size_t i = 0; i < size; ++i) {
    const double kappa = roots[i] * other_root, z = (w * p[i] + 1) * kappa;
    const double room = 1 - z * z;  // positive, but for rounding
    const double steepness = 1 / (kQuarterTurn * std::sqrt(room > kEpsilon ? room : kEpsilon));
    k[i] = z;
    dk[i] = steepness * kappa;
    pulls[i] = steepness * z;
  }
  arcsine_in_quarter_turns(k, size);
}

void KernelRun::evaluate(const double* products, double other_norm, uword first) {
  const double w = w_;
  double *k = value.memptr(), *dk = slope.memptr();
  switch (kernel_) {
    case BaseKernel::linear:
      for (size_t i = first; i < e_.n_elem; ++i) {
        k[i] = w * products[i];
        dk[i] = 1;
      }
      return;
    case BaseKernel::polynomial:
      for (size_t i = first; i < e_.n_elem; ++i) {
        dk[i] = (w * products[i] + 1) / 2;
        k[i] = square(dk[i]);
      }
      return;
    case BaseKernel::mlp:
      return evaluate_mlp(products, w * other_norm, first);
    default:
      return evaluate_radial(products, w * other_norm, first);
  }
}

}  // namespace subspace
