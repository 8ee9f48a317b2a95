#include "linalg/tridiagonal.hpp"

#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/quad.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

// Up to here the matrix stays in a core's cache, and one pass for each column beats LAPACK's blocks.
constexpr uword kLargestInCache = 640;

// A ← A − vwᵀ − wvᵀ, and then p = Au, in one pass over the 4×4 tiles on and below the diagonal from `first` on.
SUBSPACE_FUSED void update_and_multiply(mat& A, uword first, const double* v, const double* w, const double* u,
                                        double* p) {
  const uword order = A.n_rows;
  std::fill(p + first, p + order, 0.0);
  for (uword j = first; j < order; j += 4) {
    double* const columns[] = {A.colptr(j), A.colptr(j + 1), A.colptr(j + 2), A.colptr(j + 3)};
    const double vj[] = {v[j], v[j + 1], v[j + 2], v[j + 3]}, wj[] = {w[j], w[j + 1], w[j + 2], w[j + 3]};
    const double uj[] = {u[j], u[j + 1], u[j + 2], u[j + 3]};
    Quad dots[4] = {};
    for (uword i = j; i < order; i += 4) {
      const Quad vi = *quad(v + i), wi = *quad(w + i), ui = *quad(u + i);
      Quad sum = *quad(p + i);
#pragma GCC unroll 4
      for (int c = 0; c < 4; ++c) {
        const Quad entries = *quad(columns[c] + i) - vi * wj[c] - wi * vj[c];
        *quad(columns[c] + i) = entries;
        dots[c] += entries * ui;
        sum += entries * uj[c];
      }
      if (i > j) *quad(p + i) = sum;  // a tile on the diagonal is its own mirror image
    }
#pragma GCC unroll 4
    for (int c = 0; c < 4; ++c) p[j + c] += total(dots[c]);
  }
}

// Turns x into the v of the reflection that maps it onto its first axis. Returns the weight, and its image there.
std::pair<double, double> make_reflection(double* x, uword size) {
  const double head = std::exchange(x[0], 1), rest = dot(x + 1, x + 1, size - 1);
  if (rest < 1e-200) return {0, head};  // nothing, next to a matrix of size 1, and its square may have lost digits
  const double image = -std::copysign(std::sqrt(square(head) + rest), head), factor = 1 / (head - image);
  for (size_t i = 1; i < size; ++i) x[i] *= factor;
  return {(image - head) / image, image};
}

}  // namespace

Tridiagonal::Tridiagonal(mat A) : diagonal(A.n_rows), off_diagonal(A.n_rows), weights_(A.n_rows) {
  const uword n = A.n_rows;
  require_finite(A);
  double largest = 0;
  for (uword j = 0; j < n; ++j) largest = std::max(largest, largest_magnitude(A.colptr(j) + j, n - j));
  if (largest > 0) scale = std::ldexp(1.0, std::max(std::ilogb(largest), -1022));

  // The tiles are whole, and those on the diagonal are stored in full.
  const bool is_small = n <= kLargestInCache, needs_padding = is_small && n % 4 != 0;
  if (needs_padding) reflections_.zeros(n + 4 - n % 4, n + 4 - n % 4);
  mat& B = needs_padding ? reflections_ : A;
  for (uword j = 0; j < n; ++j) {
    std::transform(A.begin_col(j) + j, A.end_col(j), B.begin_col(j) + j, [by = 1 / scale](double a) { return a * by; });
    for (uword i = j - j % 4; i < j; ++i) B.at(i, j) = B.at(j, i);
  }
  if (!needs_padding) reflections_ = std::move(A);
  is_small ? reduce_in_cache() : reduce_in_blocks();
}

// Each reflection's update of the matrix waits for the next one's product, so that the two share a pass.
void Tridiagonal::reduce_in_cache() {
  mat& A = reflections_;
  const uword n = diagonal.n_elem;
  mat vectors(A.n_rows, 4, arma::fill::zeros);
  double *v = vectors.colptr(0), *w = vectors.colptr(1), *u = vectors.colptr(2), *p = vectors.colptr(3);
  for (uword j = 0; j < n; ++j) {
    double* column = A.colptr(j);
    diagonal[j] = column[j] - 2 * v[j] * w[j];
    const uword next = j + 1, rest = n - next;
    if (rest == 0) break;
    const double vj = v[j], wj = w[j];
    for (size_t i = next; i < n; ++i) u[i] = column[i] - v[i] * wj - w[i] * vj;
    std::tie(weights_[j], off_diagonal[j]) = make_reflection(u + next, rest);

    // With zeros there, the finished rows and columns of the first tile take no part.
    const uword tile = next - next % 4;
    for (double* vector : {v, w, u}) std::fill(vector + tile, vector + next, 0.0);
    update_and_multiply(A, tile, v, w, u, p);
    std::copy_n(u + next, rest, column + next);

    const double weight = weights_[j], along = square(weight) / 2 * dot(p + next, u + next, rest);
    for (size_t i = next; i < n; ++i) p[i] = weight * p[i] - along * u[i];
    std::swap(v, u);
    std::swap(w, p);
  }
}

void Tridiagonal::reduce_in_blocks() {
  const int n = rows_of(reflections_);
  int info = 0;
  with_workspace([&](double* work, int* size) {
    dsytrd_("L", &n, reflections_.memptr(), &n, diagonal.memptr(), off_diagonal.memptr(), weights_.memptr(), work, size,
            &info, 1);
  });
}

// A run of reflections is I − VSVᵀ, where S is upper triangular.
void Tridiagonal::reflect(uword first, bool transposed, mat& B) const {
  const uword height = diagonal.n_elem - first - 1, width = std::min(run_length(), height);
  mat V(height, width, arma::fill::none), S(width, width, arma::fill::zeros);
  for (uword j = 0; j < width; ++j) {
    std::fill_n(V.colptr(j), j, 0.0);
    std::copy_n(reflections_.colptr(first + j) + first + j + 1, height - j, V.colptr(j) + j);
    V.at(j, j) = 1;
  }
  mat overlaps(width, width, arma::fill::none);
  multiply_into(overlaps, 0, 1, Block(V).t(), V);
  for (uword j = 0; j < width; ++j) {
    const double weight = S.at(j, j) = weights_[first + j];
    for (uword i = 0; i < j; ++i) subtract_multiple(S.colptr(j), weight * overlaps.at(i, j), S.colptr(i), i + 1);
  }
  mat along(width, B.n_cols, arma::fill::none);
  const Block rows{B.memptr() + first + 1, height, B.n_cols, B.n_rows};
  multiply_into(along, 0, 1, Block(V).t(), rows);
  multiply_into(rows, 1, -1, V, transposed ? mat(S.t() * along) : mat(S * along));
}

void Tridiagonal::rotate(mat& B) const {
  const uword runs = (diagonal.n_elem + run_length() - 2) / run_length();
  for (uword run = runs; run-- > 0;) reflect(run * run_length(), false, B);
}

void Tridiagonal::rotate_back(mat& B) const {
  for (uword first = 0; first + 1 < diagonal.n_elem; first += run_length()) reflect(first, true, B);
}

}  // namespace subspace
