#pragma once

#include "core/call.hpp"

namespace subspace {

// How the leading eigenvectors of D^(−½)·W·D^(−½) are turned into points for k-means.
enum class SpectralScaling {
  by_degree,    // Shi and Malik's normalised cut, as in scikit-learn
  unit_length,  // Ng, Jordan and Weiss
};

// Clusters the graph with the symmetric, non-negative affinity matrix W. The arguments are those of Lloyd.
// If the graph has more pieces than there are clusters, it leaves a "warning" in `out`.
uvec spectral_labels(mat W, SpectralScaling scaling, const Arguments& in, Results& out);

}  // namespace subspace
