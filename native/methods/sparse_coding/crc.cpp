// CRC: ridge codes over the training samples. A single fit is the `ridgeCoder` of coding/representation.cpp.
#include "coding/representation.hpp"
#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/ridge_path.hpp"
#include "linalg/vectors.hpp"
#include "statistics/classes.hpp"

namespace subspace {

// CRC's decision for many ridges. A class's residual comes from inner products alone: ‖x‖² − 2aᵀDᵀx + aᵀDᵀDa.
SUBSPACE_OPERATION(ridgeCodingPath)(const Arguments& in, Results& out) {
  const double scale = typical_length(in.matrix("references"));
  const Classes groups(in.indices("labels"));
  const mat D = in.matrix("references") / scale, X = in.matrix("queries") / scale, products = D.t() * X;
  const vec lengths = squared_column_norms(X);
  std::vector<mat> grams(groups.count());
  for (uword group = 0; group < groups.count(); ++group) grams[group] = column_gram(D.cols(groups.members(group)));
  const RidgePath path = is_wide(D) ? RidgePath(smaller_gram(D), arma::eye(D.n_cols, D.n_cols), products)
                                    : RidgePath(smaller_gram(D), D, X);
  const mat pulls = -2 * products.t();
  predict_along(in.vector("values"), X.n_cols, out, [&](double penalty) {
    const mat codes = path.at(penalty);  // a row for each query
    mat scores(groups.count(), codes.n_rows), part, change;
    for (uword group = 0; group < groups.count() && !codes.is_empty(); ++group) {
      part = codes.cols(groups.members(group));
      change = pulls.cols(groups.members(group));
      change += part * grams[group];
      scores.row(group) = -((lengths + arma::sum(change % part, 1)) / squared_row_norms(part)).t();
    }
    return scores;
  });
}

}  // namespace subspace
