#include "linalg/lapack.hpp"

#include "linalg/vectors.hpp"

namespace subspace {

void require_finite(const mat& A) {
  if (!all_finite(A.memptr(), A.n_elem)) {
    fail_numerically("A value overflowed. Scale the data to a moderate range, or use less extreme options.");
  }
}

}  // namespace subspace
