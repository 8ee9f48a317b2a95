#include "clustering/spectral.hpp"

#include "clustering/k_means.hpp"
#include "kernel/kernel.hpp"
#include "linalg/eigen.hpp"
#include "linalg/vectors.hpp"
#include "operations.hpp"
#include "pairwise/graph.hpp"

namespace subspace {
namespace {

mat affinity_of(const Arguments& in) {
  const mat& X = in.matrix("X");
  const std::string kind = in.text("affinity");
  if (kind == "precomputed") {
    mat W = Kernel(in).fit(X);
    if (W.min() < 0) throw Error("INVALID_INPUT", "A precomputed affinity matrix must have no negative entry.");
    W.diag().zeros();
    return W;
  }
  if (kind == "rbf" && in.has("heatWidth")) return heat_affinity(X, in.number("heatWidth"));
  const NeighborGraph graph = neighbor_graph(X, in.count("nNeighbors"), Links::averaged);
  return kind == "rbf" ? heat_affinity(X, graph.typical_width) : graph.affinity();
}

}  // namespace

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

SUBSPACE_OPERATION(spectralClustering)(const Arguments& in, Results& out) {
  const auto scaling = in.flag("unitEmbedding") ? SpectralScaling::unit_length : SpectralScaling::by_degree;
  uvec labels = spectral_labels(affinity_of(in), scaling, in, out);
  renumber_clusters(labels, in.count("nClusters"), in.matrix("X"));
  out.indices("labels", labels);
}

}  // namespace subspace
