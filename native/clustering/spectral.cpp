#include "clustering/spectral.hpp"

#include "clustering/lloyd.hpp"
#include "core/error.hpp"
#include "linalg/eigen.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

uvec spectral_labels(mat W, SpectralScaling scaling, const Arguments& in, Results& out) {
  const uword count = in.count("nClusters");
  vec scales = arma::sum(W, 1);
  for (uword i = 0; i < W.n_rows; ++i) {
    if (!std::isnormal(scales[i])) scales[i] = W.at(i, i) = 1;  // a sample without edges is a piece of its own
  }
  scales = 1 / arma::sqrt(scales);
  W.each_col() %= scales;
  W.each_row() %= scales.t();
  Eigen leading = top_eigen(std::move(W), count + 1);
  if (leading.values.n_elem > count && leading.values[count] > 1 - 1e-12) {
    out.text("warning", "The graph has more pieces than there are clusters, so which are joined is arbitrary.");
  }
  leading.keep_first(count);

  mat points = leading.vectors.t();
  if (scaling == SpectralScaling::unit_length) {
    normalize_columns(points);
  } else {
    points.each_row() %= scales.t();
  }
  return k_means_labels(points, in);
}

}  // namespace subspace
