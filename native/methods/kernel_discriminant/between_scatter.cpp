#include "methods/kernel_discriminant/between_scatter.hpp"

#include "kernel/feature_space.hpp"
#include "linalg/cholesky.hpp"
#include "pairwise/gram_distances.hpp"
#include "pairwise/graph.hpp"

namespace subspace {
namespace {

// F with FFᵀ = S, for a positive semidefinite S.
mat range_factor(mat S) {
  Eigen pairs = positive_eigen(std::move(S), kGramCutoff);
  pairs.vectors.each_row() %= arma::sqrt(pairs.values).t();
  return std::move(pairs.vectors);
}

// Squared distances with their samples, nearest first.
using Nearest = std::vector<std::pair<double, uword>>;

void find_nearest(const mat& D, uword sample, const uvec& among, uword count, Nearest& nearest) {
  nearest.clear();
  for (const uword other : among) {
    if (other != sample) nearest.emplace_back(D.at(other, sample), other);
  }
  const uword kept = std::min<uword>(count, nearest.size());
  std::partial_sort(nearest.begin(), nearest.begin() + kept, nearest.end());
  nearest.resize(kept);
}

double boundary_weight(const Nearest& own, const Nearest& other, double exponent) {
  if (own.empty()) return 0.5;
  const auto [near, far] = std::minmax(own.back().first, other.back().first);
  const double ratio = far == 0 ? 1 : std::pow(near / far, exponent / 2);
  return ratio / (1 + ratio);
}

// G += weight·uuᵀ, where u is 1 at the sample and −1/k at each of its k neighbours.
void add_offset(mat& G, uword sample, const Nearest& neighbors, double weight) {
  const double share = weight / neighbors.size(), pair_share = share / neighbors.size();
  G.at(sample, sample) += weight;
  for (const auto& column : neighbors) {
    G.at(sample, column.second) -= share;
    G.at(column.second, sample) -= share;
    for (const auto& row : neighbors) G.at(row.second, column.second) += pair_share;
  }
}

mat boundary_graph(mat D, const Classes& classes, uword count, double exponent) {
  settle_ties(D);
  mat G(D.n_rows, D.n_cols, arma::fill::zeros);
  Nearest own, other;
  for (uword i = 0; i < D.n_cols; ++i) {
    find_nearest(D, i, classes.members(classes.of(i)), count, own);
    for (uword label = 0; label < classes.count(); ++label) {
      if (label == classes.of(i)) continue;
      find_nearest(D, i, classes.members(label), count, other);
      add_offset(G, i, other, boundary_weight(own, other, exponent) / D.n_cols);
    }
  }
  return G;
}

}  // namespace

mat subclass_scatter(const uvec& line, const Subclasses& subclasses) {
  const uword count = subclasses.size();
  mat W(count, count, arma::fill::zeros);
  for (uword b = 0; b < count; ++b) {
    for (uword a = 0; a < count; ++a) {
      if (subclasses[a].label == subclasses[b].label) continue;
      W.at(a, b) = static_cast<double>(subclasses[a].size) * subclasses[b].size / square(line.n_elem);
    }
  }
  const mat F = range_factor(laplacian_of(std::move(W)));
  mat E(line.n_elem, F.n_cols, arma::fill::none);
  for (uword j = 0; j < F.n_cols; ++j) {
    for (uword a = 0; a < count; ++a) {
      const Subclass& run = subclasses[a];
      for (uword i = run.first; i < run.first + run.size; ++i) E.at(line[i], j) = F.at(a, j) / run.size;
    }
  }
  return E;
}

mat boundary_scatter(const mat& K, const Classes& classes, uword count, double exponent) {
  mat G = boundary_graph(distances_from_gram(K), classes, count, exponent);
  // Centred samples sum to zero, so a constant added to G changes no scatter. It does make G regular, as a rule, and
  // Cholesky's factor is far cheaper than the eigenvectors.
  G += arma::trace(G) / square(G.n_cols);
  if (Cholesky factor; factor.try_factor(G)) return factor.lower();
  return range_factor(std::move(G));
}

}  // namespace subspace
