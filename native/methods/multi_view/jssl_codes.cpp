#include "methods/multi_view/jssl_codes.hpp"

#include <functional>

#include "linalg/vectors.hpp"

namespace subspace {
namespace {

inline double soft_threshold(double x, double threshold) { return x - std::min(std::max(x, -threshold), threshold); }

PerView zero_codes(const PerView& B) { return PerView(B.size(), mat(arma::size(B[0]), arma::fill::zeros)); }

// One view's variables under the schedule. Its copy c′ of c enters the next round only through v.
struct ScheduledView {
  explicit ScheduledView(const mat& B) : S(arma::size(B), arma::fill::zeros), Z(S), V(S) {}

  // Moves s down the gradient, and renews c′, z and v. The system that c solves gives the gradient without a
  // product: b − G(c + s) = (τ + μ/2)c − τc̄ − v.
  SUBSPACE_VECTORIZED void advance(const mat& C, const mat& mean, const CodingProblem& problem, double step, double mu,
                                   double next_mu) {
    const double tau = problem.tau, lambda = problem.lambda, threshold = step * problem.ratio * lambda / 2;
    const double *c = C.memptr(), *c_mean = mean.memptr();
    double *s = S.memptr(), *z = Z.memptr(), *v = V.memptr();
    const double inverse_mu = 1 / mu;
    const size_t size = C.n_elem;
#pragma omp simd
    for (size_t i = 0; i < size; ++i) {
      s[i] = soft_threshold(s[i] + step * ((tau + mu / 2) * c[i] - tau * c_mean[i] - v[i]), threshold);
      const double copy = soft_threshold(c[i] + z[i] * inverse_mu, lambda * inverse_mu);
      z[i] += mu * (c[i] - copy);
      v[i] = (next_mu * copy - z[i]) / 2;
    }
  }

  // A further proximal step on s, given G(c + s).
  SUBSPACE_VECTORIZED void descend(const mat& B, const mat& fitted, double step, double threshold) {
    const double *b = B.memptr(), *f = fitted.memptr();
    double* s = S.memptr();
    const size_t size = S.n_elem;
#pragma omp simd
    for (size_t i = 0; i < size; ++i) s[i] = soft_threshold(s[i] + step * (b[i] - f[i]), threshold);
  }

  mat S;
  mat Z, V;  // the multiplier of c − c′, and (μc′ − z)/2
};

// Thresholds one part of the codes and renews its multiplier. Replaces each entry of `estimate` by its gap: its
// residual or its move, whichever is larger.
SUBSPACE_VECTORIZED void settle_codes(mat& estimate, double threshold, mat& code, mat& multiplier) {
  double *e = estimate.memptr(), *x = code.memptr(), *u = multiplier.memptr();
  const size_t size = code.n_elem;
#pragma omp simd
  for (size_t i = 0; i < size; ++i) {
    const double next = soft_threshold(e[i] + u[i], threshold), residual = e[i] - next;
    e[i] = std::max(std::abs(residual), std::abs(next - x[i]));
    u[i] += residual;
    x[i] = next;
  }
}

bool all_gaps_below(const PerView& gaps, uword query, double tolerance) {
  return std::all_of(gaps.begin(), gaps.end(), [=](const mat& view) {
    return std::all_of(view.begin_col(query), view.end_col(query), [=](double gap) { return gap < tolerance; });
  });
}

void swap_queries(PerView& views, uword query, uword last) {
  for (mat& A : views) A.swap_cols(query, last);
}

void copy_query(const PerView& from, uword source, PerView& to, uword target) {
  for (size_t k = 0; k < from.size(); ++k) std::copy_n(from[k].colptr(source), from[k].n_rows, to[k].colptr(target));
}

// The variables of the exact solver, for the queries that are still running.
struct RunningQueries {
  explicit RunningQueries(PerView correlations)
      : B(std::move(correlations)), C(zero_codes(B)), S(C), U(C), W(C), places(B[0].n_cols) {
    for (uword query = 0; query < places.size(); ++query) places[query] = query;
  }

  // Hands over the queries that are done, and drops their columns.
  void retire(const std::function<bool(uword)>& is_done, JointCodes& finished) {
    const std::array<PerView*, 5> variables{&B, &C, &S, &U, &W};
    for (uword query = places.size(); query-- > 0;) {
      if (!is_done(query)) continue;
      copy_query(C, query, finished.similar, places[query]);
      copy_query(S, query, finished.specific, places[query]);
      for (PerView* views : variables) swap_queries(*views, query, places.size() - 1);
      places[query] = places.back();
      places.pop_back();
    }
    for (PerView* views : variables) {
      for (mat& A : *views) A.resize(A.n_rows, places.size());
    }
  }

  PerView B, C, S;
  PerView U, W;               // the scaled multipliers of c and s
  std::vector<uword> places;  // of each column among all the queries
};

}  // namespace

JointCodes code_by_schedule(const CodingProblem& problem, const PerView& B, uword rounds, uword inner_steps) {
  const double queries = B[0].n_cols;
  std::vector<ScheduledView> views(B.size(), ScheduledView(B[0]));
  std::vector<FactoredGram> G;
  for (const mat& Z : problem.factors) G.emplace_back(Z, queries * rounds * (inner_steps - 1));
  PerView C = zero_codes(B);
  mat sum, fitted;
  double mu = 0.01;
  for (uword round = 0; round < rounds; ++round) {
    const double next_mu = std::min(1.2 * mu, 1000.0);
    CoupledViews system(problem.factors, problem.tau, mu / 2, queries);
    // P(b − Gs + v) = P(b + v + αs) − s, which saves the product with G.
    for (size_t k = 0; k < B.size(); ++k) {
      system.solve_alone(k, C[k] = B[k] + views[k].V + (problem.tau + mu / 2) * views[k].S);
      C[k] -= views[k].S;
    }
    const mat& mean = system.couple(C);
    for (size_t k = 0; k < B.size(); ++k) {
      const double step = 1 / squared_norm(problem.factors[k].unsafe_col(0));  // of the largest eigenvalue of G
      views[k].advance(C[k], mean, problem, step, mu, next_mu);
      for (uword inner = 1; inner < inner_steps; ++inner) {
        G[k].multiply(sum = C[k] + views[k].S, fitted);
        views[k].descend(B[k], fitted, step, step * problem.ratio * problem.lambda / 2);
      }
    }
    mu = next_mu;
  }
  JointCodes codes{std::move(C), {}};
  for (ScheduledView& view : views) codes.specific.push_back(std::move(view.S));
  return codes;
}

JointCodes code_exactly(const CodingProblem& problem, PerView B, uword rounds, double tolerance) {
  const size_t views = B.size();
  const double columns = static_cast<double>(B[0].n_cols) * rounds;
  double g = 0;  // the mean diagonal entry of the G
  for (const mat& Z : problem.factors) g += squared_norm(Z) / Z.n_rows / static_cast<double>(views);
  const double h = std::max(std::sqrt(problem.lambda * g), 1e-3 * g);  // the penalty

  // With E = G(G + hI)⁻¹, eliminating s leaves a system for c in which hE takes the place of G.
  std::vector<FactoredGram> E;
  PerView reduced;
  for (const mat& Z : problem.factors) {
    E.emplace_back(damped_factor(Z, h, 1), 2 * columns);
    reduced.push_back(damped_factor(Z, h, h));
  }
  CoupledViews system(reduced, problem.tau, h, columns);

  JointCodes finished{zero_codes(B), zero_codes(B)};
  RunningQueries now(std::move(B));
  PerView C_hat(views), S_hat(views);
  mat product;
  for (uword round = 1; !now.places.empty(); ++round) {
    for (size_t k = 0; k < views; ++k) {
      E[k].multiply(S_hat[k] = now.B[k] / h + now.S[k] - now.W[k], product);
      S_hat[k] -= product;  // the best s if c were zero
      system.solve_alone(k, C_hat[k] = h * (S_hat[k] + now.C[k] - now.U[k] - now.S[k] + now.W[k]));
    }
    system.couple(C_hat);
    for (size_t k = 0; k < views; ++k) {
      E[k].multiply(C_hat[k], product);
      S_hat[k] -= product;
      settle_codes(C_hat[k], problem.lambda / (2 * h), now.C[k], now.U[k]);
      settle_codes(S_hat[k], problem.ratio * problem.lambda / (2 * h), now.S[k], now.W[k]);
    }
    const auto is_done = [&](uword query) {
      return round >= rounds || (all_gaps_below(C_hat, query, tolerance) && all_gaps_below(S_hat, query, tolerance));
    };
    now.retire(is_done, finished);
  }
  return finished;
}

}  // namespace subspace
