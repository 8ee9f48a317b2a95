#pragma once

#include "core/call.hpp"

namespace subspace {

// Lloyd's algorithm from several greedy k-means++ starts, of which the best is kept. It takes "nClusters", "nInit" and
// the random numbers "draws" from the arguments; kMeansStarts in src/methods/shared/clusterer.ts supplies them.
class Lloyd {
 public:
  // A start ends once its centres move, in sum of squares, by at most `tolerance` times a feature's mean variance.
  Lloyd(mat samples, const Arguments& in, uword max_iterations, double tolerance);

  // One iteration of the current start. Returns its inertia, the sum of the squared distances to the nearest centres.
  double iterate();
  bool is_done() const { return starts_left_ == 0; }

  // Of the best start so far.
  mat centers() const { return best_.each_col() + mean_; }

 private:
  void seed();
  void measure_against(const mat& centers);
  double assign();
  void refill_empty_clusters();
  void move(uword sample, uword cluster);

  mat X_;
  vec mean_, norms_;
  uword count_, starts_left_, max_iterations_, iteration_ = 0;
  double tolerance_;
  vec draws_;
  uword next_draw_ = 0;

  mat centers_, distances_;  // d×k and k×n
  uvec labels_;
  vec nearest_;  // each sample's squared distance to its centre
  mat sums_;
  rowvec sizes_;

  mat best_;
  double best_inertia_ = kInfinity;
};

// The labels that k-means gives with its usual stopping rule.
uvec k_means_labels(const mat& X, const Arguments& in);

// Renumbers clusters from the largest down, so that the numbers depend on neither the seed nor the order of the
// samples. Returns each new cluster's old number.
uvec renumber_clusters(uvec& labels, uword count, const mat& X);

}  // namespace subspace
