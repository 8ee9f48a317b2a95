#include "methods/svm/mix_weights.hpp"

#include "core/error.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

// Minimises gᵀd + ½dᵀHd with x + d on the simplex, by moving weight between two entries at a time. Returns x + d.
vec minimize_on_simplex(const mat& H, vec g, vec x) {
  const double size = std::sqrt(squared_norm(g));
  for (int move = 0; move < 1000; ++move) {
    const uword to = std::min_element(g.begin(), g.end()) - g.begin();
    uword from = to;
    for (uword i = 0; i < x.n_elem; ++i) {
      if (x[i] > 0 && g[i] > g[from]) from = i;
    }
    if (g[from] - g[to] <= 1e-10 * size) break;
    const double curvature = std::max(H.at(to, to) + H.at(from, from) - 2 * H.at(to, from), 1e-14 * size);
    const double amount = std::min(x[from], (g[from] - g[to]) / curvature);
    x[to] += amount;
    x[from] -= amount;
    for (uword i = 0; i < x.n_elem; ++i) g[i] += amount * (H.at(i, to) - H.at(i, from));
  }
  return x;
}

}  // namespace

MixWeights::MixWeights(const KernelMix& mix, mat targets, double ridge, vec start)
    : mix(mix), L(std::move(targets)), rho(ridge), mu(std::move(start)), h(evaluate(mu)), gradient(mu.n_elem) {
  if (h == kInfinity) {
    fail_numerically("The mix of kernels is indefinite. Raise regularization, or leave out the indefinite kernel.");
  }
  differentiate();
}

double MixWeights::evaluate(const vec& weights) {
  if (!factor.try_factor(mix.mixed_gram(weights), rho)) return kInfinity;
  factor.solve(B = rho * L);
  return dot(L.memptr(), B.memptr(), L.n_elem);
}

// With Vᵢ = GᵢB, the gradient is −⟨B, Vᵢ⟩/ρ and the Hessian 2⟨Vᵢ, (G + ρI)⁻¹Vⱼ⟩/ρ.
void MixWeights::differentiate() {
  mat whitened(B.n_elem, mu.n_elem, arma::fill::none);
  for (uword i = 0; i < mu.n_elem; ++i) {
    mat V = mix.gram(i) * B;
    gradient[i] = -dot(B.memptr(), V.memptr(), B.n_elem) / rho;
    factor.whiten(V);
    std::copy(V.begin(), V.end(), whitened.colptr(i));
  }
  column_gram(whitened, hessian);
  hessian *= 2 / rho;
}

double MixWeights::gap() const { return relative(dot(gradient.memptr(), mu.memptr(), mu.n_elem) - gradient.min(), h); }

Step MixWeights::step() {
  const vec direction = minimize_on_simplex(hessian, gradient, mu) - mu;
  const double slope = dot(gradient.memptr(), direction.memptr(), mu.n_elem);
  for (int halvings = 0; halvings < 30 && slope < 0; ++halvings) {
    const double length = std::ldexp(1.0, -halvings);
    const vec trial = mu + length * direction;
    const double value = evaluate(trial);
    if (value > h + 1e-4 * length * slope) continue;
    mu = trial;
    h = value;
    differentiate();
    return {h, gap()};
  }
  return {h, 0};  // what is left to gain is below rounding
}

vec best_mix_weights(const KernelMix& mix, const mat& targets, double ridge, const vec& start) {
  if (mix.count() == 1) return start;
  MixWeights newton(mix, targets, ridge, start);
  double gap = newton.gap();
  for (int pass = 0; pass < 50 && gap > 1e-6; ++pass) gap = newton.step().change;
  return newton.weights();
}

}  // namespace subspace
