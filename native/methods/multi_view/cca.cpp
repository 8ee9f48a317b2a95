// Regularised canonical correlation analysis. With more than two views it maximises the sum of the covariances between
// them, for a given sum of their regularised variances.
#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"
#include "statistics/reduction.hpp"
#include "statistics/views.hpp"

namespace subspace {
namespace {

struct WhitenedView {
  WhitenedView(const mat& centered, double regularization) : span(centered, kScatterCutoff) {
    if (span.rank() == 0) reject_data("A view has no variance: its rows are all the same.");
    whitening = 1 / arma::sqrt(span.scatter() + regularization * arma::mean(span.scatter()));
    Z = span.coordinates().each_col() % whitening;
  }

  SampleSpan span;
  vec whitening;
  mat Z;
};

// For each output, the mean correlation between two views.
vec mean_correlations(std::vector<mat> variates) {
  const auto views = static_cast<double>(variates.size());
  mat sum(arma::size(variates[0]), arma::fill::zeros);
  vec own(sum.n_cols, arma::fill::zeros);
  for (mat& scores : variates) {
    normalize_columns(scores);
    sum += scores;
    own += squared_column_norms(scores);
  }
  return (squared_column_norms(sum) - own) / (views * (views - 1));
}

}  // namespace

SUBSPACE_OPERATION(cca)(const Arguments& in, Results& out) {
  const Prepared data(in.matrix("X"), false, true);
  std::vector<WhitenedView> views;
  std::vector<arma::span> blocks;
  mat Z;
  for (const arma::span features : view_spans(in)) {
    views.emplace_back(data.X.rows(features), in.number("regularization." + std::to_string(views.size())));
    blocks.emplace_back(Z.n_rows, Z.n_rows + views.back().Z.n_rows - 1);
    Z = arma::join_cols(Z, views.back().Z);
  }
  mat between = row_gram(Z);
  for (const arma::span block : blocks) between(block, block).zeros();
  Eigen shared = top_eigen(std::move(between), in.count_or("nComponents", in.count("usualComponents")));
  shared.keep_above(1e-10);
  if (shared.values.is_empty()) reject_data("The views are not correlated in any direction.");
  in.count_up_to("nComponents", shared.values.n_elem, "the number of directions in which the views correlate");

  // Without a ridge, this gives each of two views' outputs unit variance.
  shared.vectors *= std::sqrt(static_cast<double>(views.size()) * (Z.n_cols - 1));
  mat components;
  std::vector<mat> variates;
  for (size_t v = 0; v < views.size(); ++v) {
    const mat directions = shared.vectors.rows(blocks[v]);
    components = arma::join_cols(components, views[v].span.lift(directions.each_col() % views[v].whitening));
    variates.emplace_back(views[v].Z.t() * directions);
  }
  fix_signs(components);
  out.vector("mean", data.mean);
  out.matrix("components", components);
  out.vector("correlations", mean_correlations(std::move(variates)));
}

}  // namespace subspace
