#include "linalg/products.hpp"

#include "core/memo.hpp"
#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

void symmetric_product(char transpose, const mat& A, mat& gram) {
  const int order = transpose == 'T' ? cols_of(A) : rows_of(A);
  const int depth = transpose == 'T' ? rows_of(A) : cols_of(A);
  gram.set_size(order, order);
  if (A.is_empty()) {
    gram.zeros();
    return;
  }
  const int stride = rows_of(A);
  const double one = 1, zero = 0;
  arma::blas::syrk("L", &transpose, &order, &depth, &one, A.memptr(), &stride, &zero, gram.memptr(), &order);
  mirror_lower(gram);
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

mat smaller_gram(const mat& X) {
  return remembered(Memo::gram, X, {}, [&] { return is_wide(X) ? column_gram(X) : row_gram(X); });
}

}  // namespace subspace
