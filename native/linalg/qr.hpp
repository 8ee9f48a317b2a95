#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// The thin factorisation A = QR, with no negative entry on the diagonal of R.
struct Qr {
  mat Q;
  mat R;
};

Qr qr(mat A);

// Appends orthonormal columns to the orthonormal `basis` until it has `count`.
mat complete_basis(const mat& basis, uword count);

}  // namespace subspace
