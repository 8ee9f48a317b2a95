#include "methods/svm/smo.hpp"

#include <numeric>

#include "core/threads.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

constexpr uword kMovesPerRound = 100;        // between two attempts to shrink
constexpr size_t kLargestNewtonStep = 2000;  // bounds its two matrices to 64 MB

}  // namespace

Smo::Smo(GramColumns& K, vec signs, Costs costs, double tolerance, const vec& start)
    : K(K),
      y(std::move(signs)),
      tolerance(tolerance),
      least_curvature(1e-12 * std::max(K.diagonal().max(), 1e-280)),
      restored_g(y) {
  for (vec* zeros : {&lower, &upper, &a, &rise_barrier, &fall_barrier, &restored_a}) zeros->zeros(y.n_elem);
  for (uword i = 0; i < y.n_elem; ++i) {
    (y[i] > 0 ? upper : lower)[i] = y[i] > 0 ? costs.positive : -costs.negative;
    set(i, start.is_empty() ? 0 : start[i]);
  }
  restore();
}

void Smo::set(uword i, double value) {
  a[i] = std::clamp(value, lower[i], upper[i]);
  rise_barrier[i] = a[i] < upper[i] ? 0 : kInfinity;
  fall_barrier[i] = a[i] > lower[i] ? 0 : kInfinity;
}

// Updates the active gradients and finds their extremes, in one pass.
template <typename Gradient>
void Smo::scan(Gradient gradient_of) {
  double high = -kInfinity, low = kInfinity;
  for (const uword t : active) {
    const double gradient = g[t] = gradient_of(t);
    low = std::min(low, gradient + fall_barrier[t]);
    if (gradient - rise_barrier[t] > high) {
      high = gradient;
      top = t;
    }
  }
  highest = high;
  lowest = low;
}

void Smo::rescan() {
  scan([this](uword t) { return g[t]; });
}

uword Smo::run(uword limit) {
  uword moves = 0;
  while (moves < limit && !is_done()) {
    // Shrinking can guess wrong, so everything is looked at again after each two digits gained.
    const double goal = std::max(tolerance, violation() / 100);
    while (moves < limit && violation() > goal) {
      check_interrupt(1.0 * kMovesPerRound * y.n_elem);
      shrink();
      const uword end = moves + std::min({kMovesPerRound, y.n_elem, limit - moves});
      for (; moves < end && violation() > goal; ++moves) move_pair(top, best_partner());
      if (!is_done()) spend_on_newton_steps();
    }
    restore();
  }
  return moves;
}

// The sample whose exchange with `top` would gain most, slope² / curvature, if no bound were in the way.
uword Smo::best_partner() {
  const double* column = K.column(top);
  const vec& diagonal = K.diagonal();
  uword best = top;
  double best_gain = 0;
  for (const uword t : active) {
    const double slope = highest - g[t] - fall_barrier[t];
    const double signed_square = slope * std::abs(slope);
    const double curvature = std::max(diagonal[top] + diagonal[t] - 2 * column[t], least_curvature);
    if (signed_square > best_gain * curvature) {
      best_gain = signed_square / curvature;
      best = t;
    }
  }
  return best;
}

// Raises aᵢ and lowers aⱼ by the same amount.
void Smo::move_pair(uword i, uword j) {
  const double *Ki = K.column(i), *Kj = K.column(j);
  const double curvature = std::max(Ki[i] + Kj[j] - 2 * Ki[j], least_curvature);
  const double room_i = upper[i] - a[i], room_j = a[j] - lower[j];
  const double amount = std::min({(g[i] - g[j]) / curvature, room_i, room_j});
  set(i, amount == room_i ? upper[i] : a[i] + amount);
  set(j, amount == room_j ? lower[j] : a[j] - amount);
  scan([=](uword t) { return g[t] - amount * (Ki[t] - Kj[t]); });
  newton_allowance += active.size();
}

// Pairs zigzag on an ill-conditioned kernel, where one linear system settles all the free multipliers. Such systems
// get about as much time as the pairs have had, counted in visits to a sample.
void Smo::spend_on_newton_steps() {
  for (bool blocked = true; blocked;) {
    std::vector<uword> free;
    for (const uword t : active) {
      if (rise_barrier[t] + fall_barrier[t] == 0) free.push_back(t);
    }
    const double m = free.size(), price = m * (m * m / 100 + 2 * m + active.size() / 2.0) + 500;
    if (m < 3 || m > kLargestNewtonStep || price > newton_allowance) return;
    newton_allowance -= price;
    blocked = newton_step(free);
  }
}

// Heads for the optimum over the free multipliers, and returns whether a bound stopped it short.
bool Smo::newton_step(const std::vector<uword>& free) {
  // The last one takes up the sum of the others' changes.
  const uword m = free.size() - 1, last = free[m];
  const double* Kl = K.column(last);
  mat H(m, m), d(m, 1);
  for (uword q = 0; q < m; ++q) {
    const double* Kq = K.column(free[q]);
    for (uword p = q; p < m; ++p) H.at(p, q) = (Kq[free[p]] - Kl[free[p]]) - (Kq[last] - Kl[last]);
    d[q] = g[free[q]] - g[last];
  }
  Cholesky factor;
  if (!factor.try_factor(H, least_curvature)) return false;
  factor.solve(d);
  std::vector<double> change(d.begin(), d.end());
  change.push_back(-std::accumulate(d.begin(), d.end(), 0.0));
  if (!std::isfinite(change[m])) return false;

  const auto bound = [&](uword p) { return change[p] > 0 ? upper[free[p]] : lower[free[p]]; };
  const auto reach = [&](uword p) { return std::abs((bound(p) - a[free[p]]) / change[p]); };
  double length = 1;
  for (uword p = 0; p <= m; ++p) length = std::min(length, reach(p));
  for (uword p = 0; p <= m; ++p) {
    const double amount = length * change[p], *column = K.column(free[p]);
    set(free[p], reach(p) == length ? bound(p) : a[free[p]] + amount);
    for (const uword t : active) g[t] -= amount * column[t];
  }
  rescan();
  return length < 1;
}

// Sets aside the samples that are at a bound and belong to no violating pair.
void Smo::shrink() {
  const auto is_settled = [this](uword t) {
    return g[t] - rise_barrier[t] < lowest && g[t] + fall_barrier[t] > highest;
  };
  active.erase(std::remove_if(active.begin(), active.end(), is_settled), active.end());
}

void Smo::restore() {
  for (uword i = 0; i < a.n_elem; ++i) {
    if (a[i] != restored_a[i]) subtract_multiple(restored_g.memptr(), a[i] - restored_a[i], K.column(i), a.n_elem);
  }
  restored_a = a;
  g = restored_g;
  active.resize(a.n_elem);
  std::iota(active.begin(), active.end(), 0);
  rescan();
}

// A free multiplier's gradient is the bias. With none free, a whole interval is optimal, and this is its middle.
double Smo::bias() const {
  const double rounding = 1e-10 * a.max();
  double sum = 0, count = 0, high = -kInfinity, low = kInfinity;
  for (uword i = 0; i < a.n_elem; ++i) {
    const bool can_rise = upper[i] - a[i] > rounding, can_fall = a[i] - lower[i] > rounding;
    if (can_rise) high = std::max(high, g[i]);
    if (can_fall) low = std::min(low, g[i]);
    if (can_rise && can_fall) {
      sum += g[i];
      ++count;
    }
  }
  return count > 0 ? sum / count : (high + low) / 2;
}

double Smo::objective() const {
  return (dot(a.memptr(), y.memptr(), a.n_elem) + dot(a.memptr(), g.memptr(), a.n_elem)) / 2;
}

}  // namespace subspace
