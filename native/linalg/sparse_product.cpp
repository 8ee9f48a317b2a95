#include "linalg/sparse_product.hpp"

#include "core/parallel.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

void subtract_sparse_product(mat& C, const mat& A, const mat& B) {
  std::vector<uword> places(B.n_elem / 6 + 1);  // with more entries than this, the BLAS is faster
  size_t count = 0;
  for (uword k = 0; k < B.n_elem && count < places.size(); ++k) {
    places[count] = k;
    count += B[k] != 0 ? 1 : 0;
  }
  if (count == places.size()) return multiply_into(C, 1, -1, A, Block(B).t());
  in_parallel(C.n_rows, static_cast<double>(count) / 4, [&](uword first, uword end) {
    for (size_t k = 0; k < count; ++k) {
      const uword j = places[k] % B.n_rows, i = places[k] / B.n_rows;
      subtract_multiple(C.colptr(j) + first, B[places[k]], A.colptr(i) + first, end - first);
    }
  });
}

}  // namespace subspace
