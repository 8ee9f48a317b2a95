#pragma once

#include <list>

#include "core/armadillo.hpp"

namespace subspace {

// Σ wᵢⱼ·|zᵢ − zⱼ| over the pairs inside groups of samples, for one number z to a sample. A group takes up consecutive
// entries of z and its weights are a packed triangle, so no loop has an index to look up.
class Dispersion {
 public:
  using Batch = std::array<double, 8>;

  // Links every two samples with the weight exp(−distance² / width). Their entries of z start at `first`.
  void add_group(const mat& samples, uword first, double width);

  bool has_distinct_pair() const { return has_distinct_pair_; }
  // The largest weight between samples that differ.
  double strongest() const { return strongest_; }

  // The sum, and in `slope` its subgradient with sign(0) = 0.
  double at(const vec& z, vec& slope) const;
  // The sums at z + stride·direction for several strides, in one pass over the weights.
  Batch along(const vec& z, const vec& direction, const Batch& strides) const;

 private:
  struct Group {
    uword first, size;
    vec weights;  // of the pairs (0, 1), (0, 2), (1, 2), (0, 3), ...
  };

  std::list<Group> groups_;
  bool has_distinct_pair_ = false;
  double strongest_ = 0;
};

}  // namespace subspace
