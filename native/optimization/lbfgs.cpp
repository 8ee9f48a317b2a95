#include "optimization/lbfgs.hpp"

#include "core/error.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

constexpr size_t kSecantsKept = 10;
constexpr int kLbfgsHalvings = 30;
constexpr double kLbfgsArmijo = 1e-4;

double inner_product(const vec& a, const vec& b) { return dot(a.memptr(), b.memptr(), a.n_elem); }

}  // namespace

Lbfgs::Lbfgs(Differentiable& function, vec start, vec scales)
    : function_(function), x_(std::move(start)), scales_(std::move(scales)), value_(function.evaluate(x_, gradient_)) {
  if (!std::isfinite(value_)) fail_numerically("The objective overflows at the start. Lower the weights of its terms.");
}

// The two-loop recursion.
vec Lbfgs::direction() const {
  vec d = gradient_;
  d *= -1;
  std::array<double, kSecantsKept> shares{};
  size_t k = 0;
  for (const Secant& secant : secants_) {
    shares[k] = inner_product(secant.s, d) / secant.curvature;
    d -= shares[k++] * secant.y;
  }
  d %= scales_;
  if (!secants_.empty()) {
    const Secant& newest = secants_.front();
    d *= newest.curvature / inner_product(newest.y, scales_ % newest.y);
  }
  for (auto secant = secants_.rbegin(); secant != secants_.rend(); ++secant) {
    d -= (inner_product(secant->y, d) / secant->curvature - shares[--k]) * secant->s;
  }
  return d;
}

// Without positive curvature the next direction might lead uphill.
void Lbfgs::remember(vec s, vec y) {
  const double curvature = inner_product(s, y);
  if (curvature <= 1e-10 * std::sqrt(squared_norm(s) * squared_norm(y))) return;
  secants_.push_front({std::move(s), std::move(y), curvature});
  if (secants_.size() > kSecantsKept) secants_.pop_back();
}

bool Lbfgs::step() {
  vec s = direction(), gradient;
  if (!all_finite(s.memptr(), s.n_elem)) return false;
  double longest = 1;
  for (const double entry : s) longest = std::max(longest, std::abs(entry));
  s /= longest;
  for (int halving = 0; halving < kLbfgsHalvings; ++halving, s /= 2) {
    vec x = x_ + s;
    const double value = function_.evaluate(x, gradient);
    if (value <= value_ + kLbfgsArmijo * inner_product(gradient_, s)) {
      remember(std::move(s), gradient - gradient_);
      x_ = std::move(x);
      gradient_ = std::move(gradient);
      value_ = value;
      return true;
    }
  }
  return false;
}

}  // namespace subspace
