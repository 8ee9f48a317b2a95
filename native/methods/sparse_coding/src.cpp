// SRC: lasso codes over the training samples.
#include "coding/representation.hpp"
#include "core/operations.hpp"
#include "linalg/lapack.hpp"
#include "linalg/lasso.hpp"

namespace subspace {

SUBSPACE_OPERATION(lassoCodes)(const Arguments& in, Results& out) {
  const double scale = typical_length(in.matrix("references"));
  const mat D = in.matrix("references") / scale, X = in.matrix("X") / scale;
  const std::optional<double> penalty = in.optional_number("sparsityPenalty");
  const double share = in.number("sparsity");
  Lasso lasso(D, X.n_cols);
  mat codes = D.t() * X;
  require_finite(codes);
  for (uword j = 0; j < X.n_cols; ++j) {
    vec column = codes.unsafe_col(j);
    const vec code = lasso.code(column, penalty ? *penalty / scale / scale : share * arma::abs(column).max());
    column = code;
  }
  out.matrix("codes", codes);
}

}  // namespace subspace
