#include "pairwise/graph.hpp"

#include "linalg/exponential.hpp"
#include "pairwise/distances.hpp"
#include "pairwise/neighbors.hpp"

namespace subspace {

void Graph::set_heat_weights(double width) {
  for (Edge& edge : edges) edge.weight = std::exp(-edge.squared_length / width);
}

void Graph::merge_duplicates() {
  const auto ends = [](const Edge& edge) { return std::minmax(edge.from, edge.to); };
  std::sort(edges.begin(), edges.end(), [&](const Edge& a, const Edge& b) { return ends(a) < ends(b); });
  edges.erase(std::unique(edges.begin(), edges.end(), [&](const Edge& a, const Edge& b) { return ends(a) == ends(b); }),
              edges.end());
}

vec Graph::degrees() const { return times_affinity(rowvec(size, arma::fill::ones)).t(); }

mat Graph::affinity() const {
  mat W(size, size, arma::fill::zeros);
  for (const Edge& edge : edges) W(edge.to, edge.from) = W(edge.from, edge.to) += edge.weight;
  return W;
}

mat Graph::laplacian() const { return laplacian_of(affinity()); }

mat Graph::times_affinity(const mat& X) const {
  mat product(X.n_rows, size, arma::fill::zeros);
  for (const Edge& edge : edges) {
    product.unsafe_col(edge.from) += edge.weight * X.unsafe_col(edge.to);
    product.unsafe_col(edge.to) += edge.weight * X.unsafe_col(edge.from);
  }
  return product;
}

mat Graph::times_laplacian(const mat& X) const {
  mat product(X.n_rows, size, arma::fill::zeros);
  vec pull;
  for (const Edge& edge : edges) {
    pull = edge.weight * (X.unsafe_col(edge.from) - X.unsafe_col(edge.to));
    product.unsafe_col(edge.from) += pull;
    product.unsafe_col(edge.to) -= pull;
  }
  return product;
}

NeighborGraph neighbor_graph(const mat& X, uword count, Links links) {
  const Neighbors near = nearest_neighbors(X, std::min(count, X.n_cols - 1));
  const double total = arma::accu(near.squared_distances);
  NeighborGraph graph{{X.n_cols, {}}, total > 0 ? total / near.indices.n_elem : 1};
  for (uword i = 0; i < X.n_cols; ++i) {
    for (uword k = 0; k < near.indices.n_rows; ++k) {
      graph.edges.push_back(
          {i, near.indices.at(k, i), near.squared_distances.at(k, i), links == Links::either ? 1 : 0.5});
    }
  }
  if (links == Links::either) graph.merge_duplicates();
  return graph;
}

mat heat_affinity(const mat& X, double width) {
  mat W;
  squared_distances(X, W);
  decay(W, 1 / width);
  W.diag().zeros();
  return W;
}

mat laplacian_of(mat W) {
  const vec degrees = arma::sum(W, 0).t();
  W *= -1;
  W.diag() += degrees;
  return W;
}

}  // namespace subspace
