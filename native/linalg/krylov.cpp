#include "linalg/krylov.hpp"

#include <utility>

#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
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

// An orthonormal basis of the Krylov space of A, in which A is tridiagonal.
class Lanczos {
 public:
  Lanczos(uword order, uword most)
      : basis(order, most, arma::fill::zeros), tridiagonal(most, most, arma::fill::zeros), q(1, order) {
    for (uword i = 0; i < order; ++i) q[i] = std::sin(square(i + 1.0));  // irregular, so that it misses no eigenvector
    length = std::sqrt(squared_norm(q));
  }

  // Returns whether there can be another step.
  bool step(const RowProduct& times_A) {
    const uword j = size++, order = basis.n_rows;
    if (j > 0) tridiagonal.at(j, j - 1) = length;
    q /= length;
    std::copy_n(q.memptr(), order, basis.colptr(j));
    q = times_A(q);
    tridiagonal.at(j, j) = dot(q.memptr(), basis.colptr(j), order);
    const double before = std::sqrt(squared_norm(q));
    const mat known(basis.memptr(), order, size, false, true);
    for (int pass = 0; pass < 2; ++pass) q -= mat(q * known) * known.t();  // the second removes the first's rounding
    length = std::sqrt(squared_norm(q));
    return size < basis.n_cols && length > 1e-12 * before;
  }

  // The best estimates of the largest pairs, with their vectors in the basis, and ‖Av − λv‖ for one of them.
  Eigen estimates(uword count) const { return top_eigen(tridiagonal.submat(0, 0, size - 1, size - 1), count); }
  double residual(const Eigen& pairs, uword k) const { return length * std::abs(pairs.vectors.at(size - 1, k)); }

  mat basis;
  uword size = 0;

 private:
  mat tridiagonal, q;
  double length;
};

// Lanczos finds only one vector of a repeated eigenvalue. None has been missed if, with these pairs taken out of A,
// all that is left lies below the least of them.
bool are_the_largest(const Eigen& pairs, const mat& A) {
  if (pairs.values.back() <= 0) return false;
  mat room = row_gram(pairs.vectors.each_row() % arma::sqrt(pairs.values).t());
  room -= A;
  return Cholesky().try_factor(room, pairs.values.back());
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
  Lanczos lanczos(order, std::min(order, kMostSteps));
  while (true) {
    const bool can_go_on = lanczos.step(times_A);
    if (can_go_on && lanczos.size % kStepsBetweenChecks != 0) continue;
    const Eigen top = lanczos.estimates(1);
    if (!can_go_on || lanczos.residual(top, 0) <= 1e-10 * top.values[0]) return top.values[0];
  }
}

bool try_few_eigenpairs(const mat& A, uword count, Eigen& pairs) {
  if (A.n_rows < 512 || count == 0 || count > A.n_rows / 16) return false;
  require_finite(A);
  const double size = arma::trace(A);
  if (size < 1e-100 || size > 1e100) return false;
  const auto times_A = [&](const mat& x) {
    mat product(1, A.n_rows, arma::fill::zeros);
    const int order = rows_of(A), step = 1;
    const double one = 1, zero = 0;
    dsymv_("L", &order, &one, A.memptr(), &order, x.memptr(), &step, &zero, product.memptr(), &step, 1);
    return product;
  };
  // Many more steps would cost as much as the tridiagonal form of the whole.
  const uword most = std::min(A.n_rows / 4, 6 * count + 200);
  Lanczos lanczos(A.n_rows, most);
  for (uword check = 2 * count + 16, found = 0; found < count; check += check / 8) {
    while (lanczos.size < check) {
      if (!lanczos.step(times_A)) return false;
    }
    pairs = lanczos.estimates(count);
    for (found = 0; found < count && lanczos.residual(pairs, found) <= kEpsilon * pairs.values[0];) ++found;
    if (2 * (found + 2) * most < count * check) return false;  // at this pace it will not get there
  }
  lanczos.basis.resize(A.n_rows, lanczos.size);
  pairs.vectors = lanczos.basis * pairs.vectors;
  fix_signs(pairs.vectors);
  return are_the_largest(pairs, A);
}

}  // namespace subspace
