#include "operations.hpp"

namespace subspace {

// DDLRPL's clean samples Qx = P·Rᵀx, from the features Z = Rᵀx. The scaling, centring and normalising of X are undone.
SUBSPACE_OPERATION(recoverFromFeatures)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  out.fill("clean", X.n_rows, X.n_cols, [&](mat& clean) {
    clean = in.matrix("basis") * mat(in.number("scale") * in.matrix("Z"));
    clean.each_col() += in.vector("mean");
    if (!in.flag("normalize")) return;
    for (uword i = 0; i < X.n_cols; ++i) clean.col(i) *= arma::norm(X.unsafe_col(i));
  });
}

}  // namespace subspace
