#include "core/operations.hpp"
#include "kernel/feature_space.hpp"

namespace subspace {

SUBSPACE_OPERATION(kernelPca)(const Arguments& in, Results& out) {
  FeatureSpace space(Kernel(in), in.matrix("X"), Centering::samples);
  Eigen pairs = space.spectrum(in.count_or("nComponents", space.size()));
  in.count_up_to("nComponents", pairs.values.n_elem, "the rank of the centred kernel matrix");
  pairs.vectors.each_row() /= arma::sqrt(pairs.values).t();
  space.write(out, std::move(pairs.vectors));
  out.vector("eigenvalues", pairs.values);
}

}  // namespace subspace
