#include "linalg/ridge_path.hpp"

#include "linalg/tridiagonal.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

RidgePath::RidgePath(mat G, mat A, mat B) : A_(std::move(A)) {
  const Tridiagonal T(std::move(G));
  diagonal_ = T.scale * T.diagonal;
  off_diagonal_ = T.scale * T.off_diagonal;
  T.rotate_back(A_);
  T.rotate_back(B);
  Bt_ = B.t();
}

mat RidgePath::at(double lambda) const {
  const uword n = diagonal_.n_elem, width = Bt_.n_rows;
  const double least_pivot = 1e-10 * (diagonal_.max() + lambda);
  if (!(lambda > least_pivot)) return {};
  // T + λI = LDLᵀ, where L has the factors below a diagonal of ones.
  vec pivots = diagonal_ + lambda, factors(n);
  mat solved = Bt_;
  for (uword i = 1; i < n; ++i) {
    factors[i] = off_diagonal_[i - 1] / pivots[i - 1];
    pivots[i] -= factors[i] * off_diagonal_[i - 1];
    subtract_multiple(solved.colptr(i), factors[i], solved.colptr(i - 1), width);
  }
  if (!(pivots.min() > least_pivot)) return {};
  for (uword i = n; i-- > 0;) {
    solved.col(i) /= pivots[i];
    if (i + 1 < n) subtract_multiple(solved.colptr(i), factors[i + 1], solved.colptr(i + 1), width);
  }
  return solved * A_;
}

double leave_one_out_penalty(const vec& values, const mat& vectors, const mat& T, bool has_intercept,
                             const vec& shares) {
  // Residuals and 1 − leverage are each a part outside the span, which no λ changes, plus a shrunk part inside it.
  const mat squares = arma::square(vectors), inside = T * vectors;
  const mat outside = T - inside * vectors.t();
  vec unreached = squared_row_norms(vectors);
  for (uword i = 0; i < T.n_cols; ++i) {
    const double share = shares.is_empty() ? 1.0 / T.n_cols : shares[i];
    unreached[i] = std::clamp(1 - (has_intercept ? share : 0) - unreached[i], 0.0, 1.0);
  }
  double best = arma::mean(values), least_error = kInfinity;
  for (int quarter_decade = 12; quarter_decade >= -24; --quarter_decade) {
    const double lambda = arma::mean(values) * std::pow(10, quarter_decade / 4.0);
    const vec left = lambda / (values + lambda);
    const mat residuals = outside + mat(inside.each_row() % left.t()) * vectors.t();
    const double error = arma::accu(squared_column_norms(residuals) / arma::square(unreached + squares * left));
    // Where the error levels off, rounding must not decide.
    if (error < (1 - 1e-6) * least_error) std::tie(best, least_error) = std::pair(lambda, error);
  }
  return best;
}

void predict_along(const vec& values, uword queries, Results& out, const std::function<mat(double value)>& scores) {
  mat predictions(queries, values.n_elem);
  predictions.fill(-1);
  for (uword k = 0; k < values.n_elem; ++k) {
    const mat S = scores(values[k]);
    if (!all_finite(S.memptr(), S.n_elem)) continue;
    for (uword j = 0; j < S.n_cols; ++j) {
      predictions.at(j, k) = static_cast<double>(std::max_element(S.begin_col(j), S.end_col(j)) - S.begin_col(j));
    }
  }
  out.matrix("predictions", predictions);
}

}  // namespace subspace
