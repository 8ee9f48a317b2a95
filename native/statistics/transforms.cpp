#include "statistics/transforms.hpp"

#include "core/parallel.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// The weights that give a derivative, at the window's centre, of the polynomial that fits the window best.
vec savitzky_golay_weights(uword window, uword degree, uword derivative) {
  const double half = std::max<uword>(window / 2, 1);
  mat powers(window, degree + 1, arma::fill::ones);  // of positions in [−1, 1], which keeps them well conditioned
  for (uword p = 1; p <= degree; ++p) {
    for (uword i = 0; i < window; ++i) powers.at(i, p) = powers.at(i, p - 1) * (i / half - 1);
  }
  mat wanted(degree + 1, 1, arma::fill::zeros);
  wanted[derivative] = 1;
  for (uword k = 1; k <= derivative; ++k) wanted[derivative] *= k / half;
  Cholesky(column_gram(powers)).solve(wanted);
  return powers * wanted;
}

// How many of the sorted values pass a test that holds for the first ones. It has no branch to mispredict.
template <typename Test>
uword count_leading(const double* sorted, uword size, Test holds) {
  const double* first = sorted;
  for (; size > 1; size -= size / 2) first += holds(first[size / 2 - 1]) ? size / 2 : 0;
  return first - sorted + holds(*first);
}

template <typename Map>
void map_values(mat& X, Map map) {
  for_each_column(X, [&](uword i) {
    double* x = X.colptr(i);
    for (uword j = 0; j < X.n_rows; ++j) x[j] = map(std::max(x[j], 0.0), j);
  });
}

}  // namespace

void ValueRange::add(const mat& X) {
  // The members could lie in X for all that the compiler knows, so it would store them at each step.
  double low = least, low_positive = positive, zero_count = 0;
  for (const double value : X) {
    low = std::min(low, value);
    low_positive = std::min(low_positive, value > 0 ? value : kInfinity);
    zero_count += value == 0;
  }
  least = low;
  positive = low_positive;
  zeros += zero_count;
  count += X.n_elem;
}

void take_roots(mat& X) {
  map_values(X, [](double x, uword) { return std::sqrt(x); });
}

void take_logs(mat& X, double pseudocount, double floor) {
  const double of_zero = std::log(std::max(pseudocount, floor));
  map_values(X, [=](double x, uword) {
    const double value = x == 0 ? of_zero : std::log(std::max(x + pseudocount, floor));
    // About 0, no later step could tell the rounding of a constant 1 from data.
    return is_rounding(value, 1) ? 0 : value;
  });
}

void weigh_terms(mat& X, const vec& weights, double unit) {
  map_values(X, [&](double x, uword j) { return weights[j] * (unit > 0 && x > 0 ? std::log(1 + x / unit) : x); });
}

vec inverse_frequencies(const mat& X) {
  vec weights(X.n_rows, arma::fill::zeros);
  for (uword i = 0; i < X.n_cols; ++i) {
    for (uword j = 0; j < X.n_rows; ++j) weights[j] += X.at(j, i) > 0;
  }
  for (double& seen : weights) seen = seen > 0 ? std::log((1 + X.n_cols) / (1 + seen)) + 1 : 0;
  return weights;
}

mat sorted_features(const mat& X) {
  mat sorted = X.t();
  in_parallel(sorted.n_cols, 30.0 * sorted.n_rows, [&](uword first, uword end) {
    for (uword j = first; j < end; ++j) std::sort(sorted.colptr(j), sorted.colptr(j) + sorted.n_rows);
  });
  return sorted;
}

void take_ranks(mat& X, const mat& sorted) {
  const uword n = sorted.n_rows;
  in_parallel(X.n_rows, 30.0 * X.n_cols, [&](uword first, uword end) {
    for (uword j = first; j < end; ++j) {
      const double least = sorted.at(0, j);
      const bool is_constant = is_rounding(sorted.at(n - 1, j) - least, least);
      for (uword i = 0; i < X.n_cols; ++i) {
        const double x = X.at(j, i);
        if (is_constant) {
          X.at(j, i) = is_rounding(x - least, least) ? 0.5 : x > least;
          continue;
        }
        const uword below = count_leading(sorted.colptr(j), n, [x](double value) { return value < x; });
        const uword up_to = count_leading(sorted.colptr(j), n, [x](double value) { return value <= x; });
        X.at(j, i) = (below + up_to) / (2.0 * n);
      }
    }
  });
}

void savitzky_golay(mat& X, uword window, uword degree, uword derivative) {
  const vec weights = savitzky_golay_weights(window, degree, derivative);
  const uword d = X.n_rows, half = window / 2;
  vec padded(d + 2 * half);
  for (uword i = 0; i < X.n_cols; ++i) {
    double* x = X.colptr(i);
    for (uword j = 0; j < padded.n_elem; ++j) padded[j] = x[std::min(std::max(j, half) - half, d - 1)];
    std::fill_n(x, d, 0.0);
    for (uword k = 0; k < window; ++k) subtract_multiple(x, -weights[k], &padded[k], d);
  }
}

}  // namespace subspace
