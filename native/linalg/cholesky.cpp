#include "linalg/cholesky.hpp"

#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

[[noreturn]] void fail_to_factor() {
  fail_numerically("A matrix is not positive definite. If it is nearly singular, regularise more.");
}

}  // namespace

Cholesky::Cholesky(mat A) : L_(std::move(A)) {
  if (!decompose()) fail_to_factor();
}

bool Cholesky::decompose() {
  if (L_.is_empty()) return true;
  require_finite(L_);
  char lower = 'L';
  int n = rows_of(L_), info = 0;
  arma::lapack::potrf(&lower, &n, L_.memptr(), &n, &info);
  return info == 0;
}

bool Cholesky::try_factor(const mat& A, double shift) {
  L_ = A;
  L_.diag() += shift;
  return decompose();
}

void Cholesky::factor(const mat& A, double shift) {
  if (!try_factor(A, shift)) fail_to_factor();
}

void Cholesky::triangular_solve(const char* side, const char* transpose, mat& B) const {
  if ((*side == 'L' ? B.n_rows : B.n_cols) != L_.n_rows) fail_internally("A Cholesky solve got the wrong size.");
  if (B.is_empty()) return;
  const int order = rows_of(L_), rows = rows_of(B), cols = cols_of(B);
  const double one = 1;
  dtrsm_(side, "L", transpose, "N", &rows, &cols, &one, L_.memptr(), &order, B.memptr(), &rows, 1, 1, 1, 1);
}

void Cholesky::whiten(mat& B) const { triangular_solve("L", "N", B); }

void Cholesky::unwhiten_directions(mat& B) const { triangular_solve("L", "T", B); }

void Cholesky::whiten_from_right(mat& B) const { triangular_solve("R", "T", B); }

void Cholesky::unwhiten_from_right(mat& B) const { triangular_solve("R", "N", B); }

// The first columns of BL⁻ᵀ depend only on those of B, so each strip of rows stops at the diagonal.
void Cholesky::whiten_both_sides(mat& B) const {
  whiten(B);
  const int order = rows_of(L_);
  const double one = 1;
  for (int first = 0, rows = 0; first < order; first += rows) {
    rows = std::min(order - first, order < 512 ? 48 : 240);
    const int cols = first + rows;
    dtrsm_("R", "L", "T", "N", &rows, &cols, &one, L_.memptr(), &order, &B[first], &order, 1, 1, 1, 1);
  }
}

void Cholesky::solve(mat& B) const {
  whiten(B);
  unwhiten_directions(B);
}

void Cholesky::solve_from_right(mat& B) const {
  whiten_from_right(B);
  unwhiten_from_right(B);
}

mat Cholesky::inverse() const {
  mat result = L_;
  if (result.is_empty()) return result;
  char lower = 'L';
  int n = rows_of(result), info = 0;
  arma::lapack::potri(&lower, &n, result.memptr(), &n, &info);
  if (info != 0) fail_to_factor();
  mirror_lower(result);
  return result;
}

mat Cholesky::lower() const { return arma::trimatl(L_); }

}  // namespace subspace
