// SpectralClustering: the graph that is cut.
#include "clustering/lloyd.hpp"
#include "clustering/spectral.hpp"
#include "core/operations.hpp"
#include "kernel/kernel.hpp"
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

SUBSPACE_OPERATION(spectralClustering)(const Arguments& in, Results& out) {
  const auto scaling = in.flag("unitEmbedding") ? SpectralScaling::unit_length : SpectralScaling::by_degree;
  uvec labels = spectral_labels(affinity_of(in), scaling, in, out);
  renumber_clusters(labels, in.count("nClusters"), in.matrix("X"));
  out.indices("labels", labels);
}

}  // namespace subspace
