// Partial least squares regression onto class indicators (PLS2). Each weight vector is the exact limit of NIPALS's
// inner loop, from a c×c eigenproblem.
#include "core/operations.hpp"
#include "core/threads.hpp"
#include "linalg/eigen.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/vectors.hpp"
#include "statistics/classes.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// A sum of squares that has fallen to this share of its start is only rounding.
constexpr double kPlsExhausted = 1e-22;

// Divides each centred feature by its sample standard deviation, if asked, and returns the divisors.
vec autoscale(mat& X, bool scale) {
  if (!scale) return vec(X.n_rows, arma::fill::ones);
  vec scales = feature_scales(X, vec(X.n_rows, arma::fill::zeros));
  scales *= std::sqrt(X.n_cols / (X.n_cols - 1.0));
  require_finite(scales);
  X.each_col() /= scales;
  return scales;
}

// Takes from X its regression on the scores, and returns the coefficients: the loadings.
mat deflate_by_scores(mat& X, const mat& scores) {
  mat loadings = X * scores;
  loadings /= squared_norm(scores);
  for (uword i = 0; i < X.n_cols; ++i) subtract_multiple(X.colptr(i), scores[i], loadings.memptr(), X.n_rows);
  return loadings;
}

}  // namespace

// Gives `count` components, or as many as the rank of the centred samples if that is less.
SUBSPACE_OPERATION(plsDa)(const Arguments& in, Results& out) {
  Prepared samples(in.matrix("X"), false, true), targets(Classes(in.indices("labels")).one_hot(), false, true);
  mat &X = samples.X, &Y = targets.X;
  const vec x_scales = autoscale(X, in.flag("scale")), y_scales = autoscale(Y, in.flag("scale"));
  const double x_total = squared_norm(X), y_total = squared_norm(Y);
  require_finite(vec{x_total * y_total});
  if (x_total == 0) reject_identical_rows();

  const uword limit = std::min({in.count("count"), X.n_rows, X.n_cols - 1});
  mat rotations(X.n_rows, limit), x_loadings(X.n_rows, limit), y_loadings(Y.n_rows, limit);
  vec importance(X.n_rows, arma::fill::zeros);
  uword k = 0;
  for (; k < limit && squared_norm(X) > kPlsExhausted * x_total; ++k) {
    check_interrupt(1.0 * X.n_elem);
    mat weights = X * Y.t();
    if (squared_norm(weights) > kPlsExhausted * x_total * y_total) {
      weights = weights * top_eigen(column_gram(weights), 1).vectors;
    } else {
      if (k == 0) reject_data("The class means do not differ in any direction.");
      // Nothing is left to explain, so any direction that remains will do. This one does not hang on rounding.
      const vec lengths = squared_column_norms(X);
      weights = X.col(std::max_element(lengths.begin(), lengths.end()) - lengths.begin());
    }
    normalize_columns(weights);
    fix_signs(weights);
    const mat scores = X.t() * weights, y_loading = deflate_by_scores(Y, scores);
    x_loadings.col(k) = deflate_by_scores(X, scores);
    y_loadings.col(k) = y_loading;

    // The rotation gives the same scores from samples that have not been deflated.
    rotations.col(k) = weights;
    for (uword j = 0; j < k; ++j) {
      const double overlap = dot(x_loadings.colptr(j), weights.memptr(), X.n_rows);
      subtract_multiple(rotations.colptr(k), overlap, rotations.colptr(j), X.n_rows);
    }
    const double explained = squared_norm(y_loading) * squared_norm(scores);
    for (uword j = 0; j < X.n_rows; ++j) importance[j] += explained * square(weights[j]);
  }
  rotations.resize(X.n_rows, k);
  y_loadings.resize(Y.n_rows, k);
  rotations.each_col() /= x_scales;
  y_loadings.each_col() %= y_scales;
  importance /= arma::accu(importance) / X.n_rows;

  out.vector("mean", samples.mean);
  out.matrix("components", rotations);
  out.matrix("classLoadings", y_loadings.t());
  out.vector("intercept", targets.mean);
  out.vector("vipScores", arma::sqrt(importance));
}

}  // namespace subspace
