#include "linalg/products.hpp"

#include "core/memo.hpp"
#include "core/parallel.hpp"
#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

// The lower triangle of gram ← keep·gram + AᵀA, or AAᵀ.
void update_gram(char transpose, const mat& A, double keep, mat& gram) {
  const int order = rows_of(gram), depth = transpose == 'T' ? rows_of(A) : cols_of(A), stride = rows_of(A);
  const double one = 1;
  arma::blas::syrk("L", &transpose, &order, &depth, &one, A.memptr(), &stride, &keep, gram.memptr(), &order);
}

void symmetric_product(char transpose, const mat& A, mat& gram) {
  const uword order = transpose == 'T' ? A.n_cols : A.n_rows;
  gram.set_size(order, order);
  if (A.is_empty()) {
    gram.zeros();
    return;
  }
  update_gram(transpose, A, 0, gram);
  mirror_lower(gram);
}

// Calls `visit` with a few rows of X − origin at a time, which stay in the cache for their product.
template <typename Visit>
void for_shifted_rows(const mat& X, const vec& origin, Visit visit) {
  mat part;
  for_each_block(X.n_rows, X.n_cols <= 256 ? 256 : 960, [&](arma::span rows) {
    part.set_size(rows.b - rows.a + 1, X.n_cols);
    for_each_column(part, [&](uword j) { subtract(part.colptr(j), &X.at(rows.a, j), &origin[rows.a], part.n_rows); });
    visit(rows.a, part);
  });
}

}  // namespace

Block Block::t() const {
  Block turned(first, cols, rows, stride);
  turned.is_transposed = !is_transposed;
  return turned;
}

void multiply_into(Block C, double keep, double factor, Block A, Block B) {
  if (A.cols != B.rows || C.rows != A.rows || C.cols != B.cols) fail_internally("A product got the wrong size.");
  if (C.rows == 0 || C.cols == 0) return;
  const auto size = [](uword value) { return static_cast<int>(std::max<uword>(value, 1)); };
  const int m = size(C.rows), n = size(C.cols), depth = static_cast<int>(A.cols);
  const int strides[] = {size(A.stride), size(B.stride), size(C.stride)};
  arma::blas::gemm(A.is_transposed ? "T" : "N", B.is_transposed ? "T" : "N", &m, &n, &depth, &factor, A.first,
                   &strides[0], B.first, &strides[1], &keep, C.first, &strides[2]);
}

void column_gram(const mat& A, mat& gram) { symmetric_product('T', A, gram); }

void row_gram(const mat& A, mat& gram) { symmetric_product('N', A, gram); }

mat column_gram(const mat& A) {
  mat gram;
  column_gram(A, gram);
  return gram;
}

mat row_gram(const mat& A) {
  mat gram;
  row_gram(A, gram);
  return gram;
}

void shifted_gram(const mat& X, const vec& origin, mat& gram) {
  gram.set_size(X.n_cols, X.n_cols);
  for_shifted_rows(X, origin, [&](uword first, const mat& part) { update_gram('T', part, first == 0 ? 0 : 1, gram); });
  mirror_lower(gram);
}

void shifted_product(const mat& X, const vec& origin, const mat& A, mat& product) {
  product.set_size(X.n_rows, A.n_cols);
  for_shifted_rows(X, origin, [&](uword first, const mat& part) {
    multiply_into({product.memptr() + first, part.n_rows, A.n_cols, X.n_rows}, 0, 1, part, A);
  });
}

mat smaller_gram(const mat& X) {
  return remembered(Memo::gram, X, {}, [&] { return is_wide(X) ? column_gram(X) : row_gram(X); });
}

}  // namespace subspace
