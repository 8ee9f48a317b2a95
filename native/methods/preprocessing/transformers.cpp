// The preprocessing steps that change values one by one, or one row at a time.
#include "core/operations.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"
#include "statistics/transforms.hpp"

namespace subspace {
namespace {

// Gives a copy of X that `change` has worked on.
void transform_copy(const Arguments& in, Results& out, const std::function<void(mat&)>& change) {
  const mat& X = in.matrix("X");
  out.fill("Z", X.n_rows, X.n_cols, [&](mat& Z) { change(Z = X); });
}

}  // namespace

SUBSPACE_OPERATION(valueRange)(const Arguments& in, Results& out) {
  const ValueRange range(in.matrix("X"));
  out.number("least", range.least);
  out.number("leastPositive", range.least_positive());
  out.number("pseudocount", range.pseudocount());
}

SUBSPACE_OPERATION(takeRoots)(const Arguments& in, Results& out) { transform_copy(in, out, take_roots); }

SUBSPACE_OPERATION(takeLogs)(const Arguments& in, Results& out) {
  transform_copy(in, out, [&](mat& Z) { take_logs(Z, in.number("pseudocount"), in.number("floor")); });
}

SUBSPACE_OPERATION(centerRows)(const Arguments& in, Results& out) {
  const bool standardize = in.flag("standardize");
  transform_copy(in, out, [&](mat& Z) {
    for (uword i = 0; i < Z.n_cols; ++i) {
      mat values(Z.colptr(i), 1, Z.n_rows, false, true);
      center(values);
    }
    if (!standardize) return;
    normalize_columns(Z);
    Z *= std::sqrt(Z.n_rows - 1.0);
  });
}

SUBSPACE_OPERATION(inverseFrequencies)(const Arguments& in, Results& out) {
  out.vector("idf", inverse_frequencies(in.matrix("X")));
}

SUBSPACE_OPERATION(weighTerms)(const Arguments& in, Results& out) {
  transform_copy(in, out, [&](mat& Z) {
    weigh_terms(Z, in.vector("idf"), in.number("unit"));
    normalize_columns(Z);
  });
}

SUBSPACE_OPERATION(sortFeatures)(const Arguments& in, Results& out) {
  out.matrix("sorted", sorted_features(in.matrix("X")));
}

SUBSPACE_OPERATION(takeRanks)(const Arguments& in, Results& out) {
  transform_copy(in, out, [&](mat& Z) { take_ranks(Z, in.matrix("sorted")); });
}

SUBSPACE_OPERATION(savitzkyGolay)(const Arguments& in, Results& out) {
  transform_copy(in, out, [&](mat& Z) {
    savitzky_golay(Z, in.count("windowLength"), in.count("degree"), in.count("derivative"));
  });
}

}  // namespace subspace
