// Writes samples as combinations of reference samples, and measures how well each group's part rebuilds them.
#include "coding/representation.hpp"

#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/ridge.hpp"
#include "linalg/vectors.hpp"
#include "statistics/classes.hpp"

namespace subspace {
namespace {

double length_at_any_scale(const mat& A) {
  const double squares = squared_norm(A);
  return std::isnormal(squares) ? std::sqrt(squares) : arma::norm(A, "fro");
}

// X(XᵀX + penalty·I)⁻¹, for an X with no more columns than rows.
mat ridge_pseudoinverse(mat X, double penalty) {
  const mat identity(X.n_cols, X.n_cols, arma::fill::eye);
  return Ridge(std::move(X), penalty).solve_for_weights(identity);
}

}  // namespace

double typical_length(const mat& X) {
  const double length = length_at_any_scale(X) / std::sqrt(X.n_cols);
  if (!std::isnormal(length)) reject_data("The rows are all zero, or out of range. Scale them to a moderate size.");
  return length;
}

// The linear map from a sample to its ridge code.
SUBSPACE_OPERATION(ridgeCoder)(const Arguments& in, Results& out) {
  const double scale = typical_length(in.matrix("references")), penalty = in.number("regularization");
  mat D = in.matrix("references") / scale;
  mat coder = is_wide(D) ? ridge_pseudoinverse(std::move(D), penalty) : mat(ridge_pseudoinverse(D.t(), penalty).t());
  coder /= scale;
  out.matrix("coder", coder);
}

// ‖x − D_c·a_c‖ for each group c, over ‖a_c‖ if "regularized". A group that has no part in a code is then as far as can
// be.
SUBSPACE_OPERATION(groupResiduals)(const Arguments& in, Results& out) {
  const mat &D = in.matrix("references"), &X = in.matrix("X"), &codes = in.matrix("codes");
  const Classes groups(in.indices("labels"));
  const bool regularized = in.flag("regularized");
  mat residuals(groups.count(), X.n_cols, arma::fill::none), atoms, part, missed;
  for (uword group = 0; group < groups.count(); ++group) {
    atoms = D.cols(groups.members(group));
    part = codes.rows(groups.members(group));
    missed = atoms * part;
    missed -= X;
    for (uword j = 0; j < X.n_cols; ++j) {
      const double length = length_at_any_scale(missed.unsafe_col(j));
      residuals.at(group, j) = regularized ? std::min(relative(length, length_at_any_scale(part.unsafe_col(j))),
                                                      std::numeric_limits<double>::max())
                                           : length;
    }
  }
  out.matrix("residuals", residuals);
}

}  // namespace subspace
