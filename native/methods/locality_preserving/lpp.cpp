// Locality preserving projections: the a that minimise aᵀXLXᵀa subject to aᵀXDXᵀa = 1, on a neighbour graph.
#include "core/operations.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/graph.hpp"
#include "statistics/reduction.hpp"

namespace subspace {

SUBSPACE_OPERATION(lpp)(const Arguments& in, Results& out) {
  Reduction data(in.matrix("X"), std::nullopt);
  NeighborGraph graph = neighbor_graph(data.X, in.count("nNeighbors"));
  if (in.text("weights") == "heat") graph.set_heat_weights(in.number_or("heatWidth", graph.typical_width));
  const vec degrees = graph.degrees();
  if (degrees.max() == 0) reject_option("The option heatWidth is so small that every edge has weight zero.");

  // About the degree-weighted mean, no direction can give the trivial constant embedding.
  const vec shift = data.X * degrees / arma::accu(degrees);
  data.X.each_col() -= shift;
  SampleSpan span(data.X.each_row() % arma::sqrt(degrees).t(), kScatterCutoff);
  if (span.rank() == 0) reject_identical_rows();
  span.keep_first(span.rank_holding(in.number("pcaEnergy")));
  const vec whitening = 1 / arma::sqrt(span.scatter());
  const mat Z = span.coordinates_of(data.X).each_col() % whitening;

  // With ZDZᵀ = I, the smallest eigenvalues of ZLZᵀ are the largest of ZWZᵀ.
  const uword count = in.count_up_to("nComponents", span.rank(), "the number of principal components kept",
                                     in.count("usualComponents"));
  const Eigen smoothest = top_eigen(graph.times_affinity(Z) * Z.t(), count);
  mat components = span.lift(smoothest.vectors.each_col() % whitening);
  fix_signs(components);
  out.vector("mean", data.mean + shift);
  out.matrix("components", components);
}

}  // namespace subspace
