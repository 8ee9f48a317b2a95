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
