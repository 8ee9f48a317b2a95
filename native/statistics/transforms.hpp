#pragma once

// The mathematics that the preprocessing steps share with the blend's representations. Each works in place.
#include "core/armadillo.hpp"

namespace subspace {

// The least of the values, the least that is above 0 (1 if none is), and the share that are 0.
struct ValueRange {
  explicit ValueRange(const mat& X) { add(X); }
  ValueRange() = default;
  void add(const mat& X);
  double least_positive() const { return positive < kInfinity ? positive : 1; }
  // What a logarithm adds to every value. Without zeros, nothing needs to be added.
  double pseudocount() const { return least > 0 ? 0 : least_positive() / 2; }

  double least = kInfinity, positive = kInfinity, zeros = 0, count = 0;
};

// A negative value counts as 0 in these three.
void take_roots(mat& X);
void take_logs(mat& X, double pseudocount, double floor);
// x ↦ weight·x, or weight·log(1 + x / unit) for a unit above 0.
void weigh_terms(mat& X, const vec& weights, double unit);

// Smoothed inverse document frequencies. A term that no sample has gets 0.
vec inverse_frequencies(const mat& X);

// A column for each feature, with its values in order.
mat sorted_features(const mat& X);
// Each value becomes the share of its feature's sorted values that are below it, with half of those that equal it.
void take_ranks(mat& X, const mat& sorted);

// Filters each sample along its features. Beyond either end, the last value repeats.
void savitzky_golay(mat& X, uword window, uword degree, uword derivative);

}  // namespace subspace
