#include "linalg/krylov.hpp"

#include <utility>

#include "linalg/eigen.hpp"
#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

// Y += diag(factors)·X
SUBSPACE_VECTORIZED void add_scaled_rows(mat& Y, const vec& factors, const mat& X) {
  const double* factor = factors.memptr();
  for (uword j = 0; j < X.n_cols; ++j) {
    const double* x = X.colptr(j);
    double* y = Y.colptr(j);
#pragma omp simd
    for (size_t i = 0; i < X.n_rows; ++i) y[i] += factor[i] * x[i];
  }
}

// A row that is already solved exactly has 0/0 here, and stays where it is.
vec ratios_or_zero(vec above, const vec& below) {
  for (uword i = 0; i < above.n_elem; ++i) above[i] = below[i] > 0 ? above[i] / below[i] : 0;
  return above;
}

}  // namespace

bool conjugate_gradients(const RowProduct& times_A, const mat& B, const mat& diagonals, uword limit, mat& X) {
  constexpr double kSquaredAccuracy = 1e-26;
  const vec sizes = row_dots(B, B / diagonals);
  mat residual = B - times_A(X), direction = residual / diagonals, scaled;
  vec errors = row_dots(residual, direction);
  for (uword iteration = 0;; ++iteration) {
    require_finite(errors);
    const auto is_small = [](double error, double size) { return error <= kSquaredAccuracy * size; };
    if (std::equal(errors.begin(), errors.end(), sizes.begin(), is_small)) return true;
    if (iteration == limit) return false;

    const mat image = times_A(direction);
    vec strides = ratios_or_zero(errors, row_dots(direction, image));
    add_scaled_rows(X, strides, direction);
    add_scaled_rows(residual, strides *= -1, image);
    scaled = residual / diagonals;
    const vec previous = std::exchange(errors, row_dots(residual, scaled));
    add_scaled_rows(scaled, ratios_or_zero(errors, previous), direction);
    direction.swap(scaled);
  }
}

void solve_shifted_rows(const mat& A, const vec& shifts, const mat& N, mat& Z) {
  const auto with_shifts = [&](const vec& values) {
    mat sums(arma::size(N), arma::fill::none);
    for (uword j = 0; j < sums.n_cols; ++j) sums.unsafe_col(j) = shifts + values[j];
    return sums;
  };
  const auto times = [&](const mat& D) -> mat {
    mat product = D * A;
    return product += D.each_col() % shifts;
  };
  // A is usually near its diagonal. Iterate for about as long as its eigendecomposition would take.
  if (conjugate_gradients(times, N, with_shifts(A.diag()), 8 * N.n_cols / N.n_rows, Z)) return;
  const Eigen pairs = eigen(A);
  Z = N * pairs.vectors;
  Z /= with_shifts(pairs.values);
  Z = Z * pairs.vectors.t();
}

double largest_eigenvalue(const RowProduct& times_A, uword order) {
  constexpr uword kMostSteps = 300, kStepsBetweenChecks = 10;
  const uword most = std::min(order, kMostSteps);
  mat basis(order, most, arma::fill::zeros), tridiagonal(most, most, arma::fill::zeros);
  mat q(1, order, arma::fill::none);
  for (uword i = 0; i < order; ++i) q[i] = std::sin(square(i + 1.0));  // irregular, so that it misses no eigenvector
  q /= std::sqrt(squared_norm(q));

  for (uword j = 0;; ++j) {
    std::copy_n(q.memptr(), order, basis.colptr(j));
    q = times_A(q);
    tridiagonal.at(j, j) = dot(q.memptr(), basis.colptr(j), order);
    const double before = std::sqrt(squared_norm(q));
    const mat known(basis.memptr(), order, j + 1, false, true);
    for (int pass = 0; pass < 2; ++pass) q -= mat(q * known) * known.t();  // the second removes the first's rounding
    const double length = std::sqrt(squared_norm(q));

    const bool exhausted = j + 1 == most || !(length > 1e-12 * before);
    if (exhausted || (j + 1) % kStepsBetweenChecks == 0) {
      const Eigen top = top_eigen(tridiagonal.submat(0, 0, j, j), 1);
      if (exhausted || length * std::abs(top.vectors[j]) <= 1e-10 * top.values[0]) return top.values[0];
    }
    tridiagonal.at(j + 1, j) = length;
    q /= length;
  }
}

}  // namespace subspace
