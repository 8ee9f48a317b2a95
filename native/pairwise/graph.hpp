#pragma once

#include "core/armadillo.hpp"

namespace subspace {

struct Edge {
  uword from, to;
  double squared_length;
  double weight;
};

// A sparse undirected graph on the samples, with affinity matrix W, degrees D = diag(W1) and Laplacian L = D − W.
// An edge that is listed twice counts twice.
struct Graph {
  uword size;
  std::vector<Edge> edges;

  // Sets each weight to exp(−squared length / width).
  void set_heat_weights(double width);
  // Keeps one of the edges between each pair of samples.
  void merge_duplicates();

  vec degrees() const;
  mat affinity() const;
  mat laplacian() const;
  mat times_affinity(const mat& X) const;   // XW
  mat times_laplacian(const mat& X) const;  // XL
};

struct NeighborGraph : Graph {
  // The mean squared distance from a sample to its neighbours (1 if that is zero): the usual heat width.
  double typical_width;
};

// An edge weighs 1 if either end chose the other, or ½ for each end that did.
enum class Links { either, averaged };

// Links each sample to its `count` nearest, or to all others if there are fewer.
NeighborGraph neighbor_graph(const mat& X, uword count, Links links = Links::either);

// exp(−‖xᵢ − xⱼ‖² / width) between every two samples, with a zero diagonal.
mat heat_affinity(const mat& X, double width);

// diag(W1) − W
mat laplacian_of(mat W);

}  // namespace subspace
