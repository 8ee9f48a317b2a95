#include "core/operations.hpp"
#include "kernel/feature_space.hpp"
#include "linalg/products.hpp"

namespace subspace {

// The features K^(−½)·k(x) over the landmarks. The symmetric root gives one output for each, whatever the rank of K.
SUBSPACE_OPERATION(nystroem)(const Arguments& in, Results& out) {
  FeatureSpace space(Kernel(in), in.matrix("landmarks"), Centering::none);
  Eigen pairs = space.spectrum();
  pairs.vectors.each_row() /= arma::sqrt(arma::sqrt(pairs.values)).t();
  space.write(out, row_gram(pairs.vectors));
}

}  // namespace subspace
