#pragma once

#include "linalg/eigen.hpp"

namespace subspace {

// An orthonormal basis U (d×r) of the span of the samples, strongest direction first: X = U·diag(√scatter)·Vᵀ.
// It comes from the smaller Gram matrix, and for d > n it stays implicit, so nothing of size d×d is ever formed.
class SampleSpan {
 public:
  static constexpr uword kAll = std::numeric_limits<uword>::max();

  // Keeps at most `limit` directions, each with more than `cutoff` times the scatter of the strongest.
  SampleSpan(mat X, double cutoff, uword limit = kAll);

  uword rank() const { return gram_.values.n_elem; }
  // The sum of squares of the samples along each direction, and along all d of them.
  const vec& scatter() const { return gram_.values; }
  double total_scatter() const { return total_scatter_; }

  // The fewest directions that hold `energy`, a share from 0 to 1, of the total scatter.
  uword rank_holding(double energy) const;
  void keep_first(uword count) { gram_.keep_first(count); }

  mat coordinates() const;                 // UᵀX
  mat coordinates_of(const mat& A) const;  // UᵀA
  mat lift(const mat& Z) const;            // UZ
  mat basis() const;                       // U
  void basis(mat& U) const;
  // The same as `coordinates`, once only: where the samples are not needed again, it takes over their memory.
  mat take_coordinates();

 private:
  mat X_;
  Eigen gram_;  // its vectors are V when X is wide, and U otherwise
  double total_scatter_;
  bool is_wide_;
};

// The error for samples that span nothing once they are centred.
[[noreturn]] void reject_identical_rows();

}  // namespace subspace
