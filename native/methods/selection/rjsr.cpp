#include "methods/selection/rjsr.hpp"

#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/ridge.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "linalg/weighted_ridge.hpp"
#include "proximal/row_sparsity.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

void subtract_weighted_mean(mat& Z, const vec& w) { Z.each_col() -= vec(vec(Z * w) / arma::accu(w)); }

class UnconstrainedRjsr final : public Rjsr {
 public:
  explicit UnconstrainedRjsr(const Arguments& in) : Rjsr(in) { start_from_ridge(in); }

 private:
  void update_projection(const mat& Z) override {
    B = solve_weighted_normal_equations(curvature(data.X, {}), Z, q, alpha);
  }
};

}  // namespace

SUBSPACE_SOLVER(UnconstrainedRjsr);

Rjsr::Rjsr(const Arguments& in)
    : data(in.matrix("X"), in.optional_number("pcaEnergy")), residual_smoothing(in.number("smoothing")) {
  const Classes classes(in.indices("labels"));
  center(Y = classes.one_hot());
  alpha = in.number_or("sparsityPenalty", in.number("sparsity") * robust_loss_slope(data.X, classes));
}

void Rjsr::start(mat projection, mat rotation) {
  B = std::move(projection);
  A = std::move(rotation);
  row_smoothing = residual_smoothing * arma::accu(row_lengths(B)) / B.n_rows;
  BtX = B.t() * data.X;
  R = Y - mat(A * BtX);
  objective = reweigh();
}

void Rjsr::start_from_ridge(const Arguments& in) {
  const mat& X = data.X;
  const uword k = in.count_up_to("nComponents", std::min(X.n_rows, Y.n_rows - 1),
                                 "the lesser of the features left after any PCA and one fewer than the classes");
  const mat W = Ridge(X, 0.1 * squared_norm(X) / X.n_rows).solve_for_weights(Y);
  const Eigen best_fitted = top_eigen(mat(Y * X.t()) * W, k);
  start(W * best_fitted.vectors, best_fitted.vectors);
}

Step Rjsr::step() {
  subtract_weighted_mean(Yw = Y, w);
  Yw.each_row() %= w.t();
  const mat N = data.X * Yw.t();
  // With an axis for every class, B absorbs any rotation.
  if (A.n_cols < A.n_rows) A = polar(N.t() * B);
  update_projection(N * A);
  BtX = B.t() * data.X;
  R = Y - mat(A * BtX);
  subtract_weighted_mean(R, w);

  const double previous = objective;
  objective = reweigh();
  // Under a constraint most of the loss is out of B's reach, so the change is measured against the part that is not.
  return {objective, relative(previous - objective, alpha * arma::accu(q) + std::sqrt(squared_norm(BtX)))};
}

// Centring on the weighted mean takes h out of the regression.
mat Rjsr::curvature(const mat& Z, const mat& Ct) {
  const vec centre = vec(Z * w) / arma::accu(w);
  weighted.set_size(Z.n_rows, Z.n_cols + Ct.n_cols);
  for (uword i = 0; i < Z.n_cols; ++i) {
    subtract(weighted.colptr(i), Z.colptr(i), centre.memptr(), Z.n_rows);
    weighted.unsafe_col(i) *= std::sqrt(w[i]);
  }
  for (uword j = 0; j < Ct.n_cols; ++j) {
    weighted.unsafe_col(Z.n_cols + j) = std::sqrt(alpha / q[j]) * Ct.unsafe_col(j);
  }
  return row_gram(weighted);
}

// Renews w and q, and returns the objective.
double Rjsr::reweigh() {
  const vec residuals = column_lengths(R, residual_smoothing);
  w = 1 / residuals;
  q = row_lengths(B, row_smoothing);
  return arma::accu(residuals) + alpha * arma::accu(q);
}

}  // namespace subspace
