// k-means as a solver, so that its iterations can be watched and aborted.
#include "clustering/lloyd.hpp"
#include "core/operations.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/neighbors.hpp"

namespace subspace {
namespace {

class KMeans final : public Solver {
 public:
  explicit KMeans(const Arguments& in) : search(in.matrix("X"), in, in.count("maxIterEach"), in.number("shiftTol")) {}

  Step step() override {
    const double inertia = search.iterate();
    return {inertia, search.is_done() ? 0 : kInfinity};
  }

  void finish(Results& out) override { out.matrix("centers", search.centers()); }

 private:
  Lloyd search;
};

}  // namespace

SUBSPACE_SOLVER(KMeans);

// The clusters around given centres, numbered by the library's rule.
SUBSPACE_OPERATION(clustersAround)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const mat& centers = in.matrix("centers");
  const Neighbors nearest = nearest_neighbors(centers, X, 1);
  uvec labels = nearest.indices.t();
  const mat ordered = centers.cols(renumber_clusters(labels, centers.n_cols, X));
  out.matrix("centers", ordered);
  // Asked again, since a tie goes to the earlier centre.
  out.indices("labels", nearest_neighbors(ordered, X, 1).indices.t());
  out.number("inertia", arma::accu(nearest.squared_distances));
}

}  // namespace subspace
