#include "optimization/squared_hinge.hpp"

#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

SquaredHinge::SquaredHinge(const mat& X, double tau) : Z_(X.n_rows + 1, X.n_cols, arma::fill::ones), tau_(tau) {
  Z_.head_rows(X.n_rows) = X;
}

SquaredHinge::Fit SquaredHinge::measure(const vec& t, vec plane) const {
  vec shortfalls = Z_.t() * plane;
  for (uword i = 0; i < t.n_elem; ++i) shortfalls[i] = t[i] * std::max(0.0, 1 - t[i] * shortfalls[i]);
  const double cost = dot(plane.memptr(), plane.memptr(), plane.n_elem - 1) / 2 + tau_ * squared_norm(shortfalls);
  return {std::move(plane), std::move(shortfalls), cost};
}

mat SquaredHinge::hessian(const Fit& fit) const {
  mat active(Z_.n_rows, Z_.n_cols, arma::fill::none);
  uword count = 0;
  for (uword i = 0; i < Z_.n_cols; ++i) {
    if (fit.shortfalls[i] != 0) std::copy_n(Z_.colptr(i), Z_.n_rows, active.colptr(count++));
  }
  mat H = row_gram(active.head_cols(count));
  H *= 2 * tau_;
  for (uword j = 0; j + 1 < H.n_rows; ++j) H.at(j, j) += 1;
  H.diag() += 1e-10;  // the bias has no curvature when every sample clears the margin
  return H;
}

SquaredHinge::Fit SquaredHinge::solve(const vec& t, vec start) const {
  constexpr int kMostSteps = 50, kMostHalvings = 60;
  const double tolerance = 1e-8 * std::max(tau_, 1.0);
  Fit fit = measure(t, std::move(start));
  for (int iteration = 0; iteration < kMostSteps; ++iteration) {
    vec gradient = Z_ * fit.shortfalls;
    gradient *= -2 * tau_;
    for (uword j = 0; j + 1 < gradient.n_elem; ++j) gradient[j] += fit.plane[j];
    if (squared_norm(gradient) < square(tolerance)) break;

    vec step = gradient;
    Cholesky(hessian(fit)).solve(step);
    Fit trial = measure(t, fit.plane - step);
    for (int halving = 0; halving < kMostHalvings; ++halving) {
      // Armijo's rule, with room for rounding.
      if (trial.cost <= fit.cost * (1 + 1e-13) - 1e-4 * dot(gradient.memptr(), step.memptr(), step.n_elem)) break;
      step /= 2;
      trial = measure(t, fit.plane - step);
    }
    fit = std::move(trial);
  }
  return fit;
}

}  // namespace subspace
