// The factorisations and products behind the public `linalg`. JavaScript's matrix A arrives as Aᵀ, and a result
// goes back transposed, so each operation states the transposed problem.
#include "core/operations.hpp"

#include "linalg/cholesky.hpp"
#include "linalg/eigen.hpp"
#include "linalg/lu.hpp"
#include "linalg/products.hpp"
#include "linalg/qr.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

SUBSPACE_OPERATION(multiply)(const Arguments& in, Results& out) {
  const mat& At = in.matrix("A");
  const mat& Bt = in.matrix("B");
  const bool flip_a = in.flag("transposeA"), flip_b = in.flag("transposeB");
  out.fill("product", flip_b ? Bt.n_cols : Bt.n_rows, flip_a ? At.n_rows : At.n_cols, [&](mat& Ct) {
    if (flip_a && flip_b) {
      Ct = Bt.t() * At.t();
    } else if (flip_a) {
      Ct = Bt * At.t();
    } else if (flip_b) {
      Ct = Bt.t() * At;
    } else {
      Ct = Bt * At;
    }
    out.number("finite", all_finite(Ct.memptr(), Ct.n_elem) ? 1 : 0);
  });
}

SUBSPACE_OPERATION(allFinite)(const Arguments& in, Results& out) {
  const vec& values = in.vector("values");
  out.number("finite", all_finite(values.memptr(), values.n_elem) ? 1 : 0);
}

SUBSPACE_OPERATION(gram)(const Arguments& in, Results& out) {
  const mat& At = in.matrix("A");
  const bool of_rows = in.text("of") == "rows";
  const uword order = of_rows ? At.n_cols : At.n_rows;
  out.fill("gram", order, order, [&](mat& gram) { of_rows ? column_gram(At, gram) : row_gram(At, gram); });
}

SUBSPACE_OPERATION(eigen)(const Arguments& in, Results& out) {
  const mat& A = in.matrix("A");
  const uword count = in.count("count");
  const Eigen result = in.has("B") ? generalized_eigen(A, Cholesky(in.matrix("B")), count) : top_eigen(A, count);
  out.vector("values", result.values);
  out.fill("vectors", count, A.n_rows, [&](mat& vectors) { vectors = result.vectors.t(); });
}

SUBSPACE_OPERATION(svd)(const Arguments& in, Results& out) {
  const Svd transposed = thin_svd(in.matrix("A"));
  out.matrix("U", transposed.V.t());
  out.vector("values", transposed.values);
  out.matrix("V", transposed.U.t());
}

SUBSPACE_OPERATION(cholesky)(const Arguments& in, Results& out) {
  out.matrix("L", Cholesky(in.matrix("A")).lower().t());
}

SUBSPACE_OPERATION(lu)(const Arguments& in, Results& out) {
  const Lu factors(in.matrix("A").t());
  out.matrix("L", factors.lower().t());
  out.matrix("U", factors.upper().t());
  out.indices("permutation", factors.permutation());
}

SUBSPACE_OPERATION(qr)(const Arguments& in, Results& out) {
  const Qr factors = qr(in.matrix("A").t());
  out.matrix("Q", factors.Q.t());
  out.matrix("R", factors.R.t());
}

SUBSPACE_OPERATION(solve)(const Arguments& in, Results& out) {
  mat X = in.matrix("B").t();
  if (in.flag("positiveDefinite")) {
    Cholesky(in.matrix("A")).solve(X);
  } else {
    Lu(in.matrix("A").t()).solve(X);
  }
  out.matrix("X", X.t());
}

}  // namespace subspace
