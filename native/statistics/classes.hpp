#pragma once

#include "core/armadillo.hpp"

namespace subspace {

// A partition of the samples into c non-empty classes, numbered from 0.
class Classes {
 public:
  explicit Classes(uvec labels);

  uword count() const { return sizes_.n_elem; }
  const uvec& labels() const { return labels_; }
  uword of(uword sample) const { return labels_[sample]; }
  const vec& sizes() const { return sizes_; }
  vec priors() const { return sizes_ / labels_.n_elem; }
  const uvec& members(uword label) const { return members_[label]; }

  // c×n, with a 1 in each sample's class.
  mat one_hot() const;
  // The mean column of each class. It is exact where the members agree, so no scatter means exactly none.
  mat means(const mat& X) const;
  // Subtracts from each column the mean of its class, and returns the means.
  mat center(mat& X) const;

 private:
  uvec labels_;
  vec sizes_;
  std::vector<uvec> members_;
};

}  // namespace subspace
