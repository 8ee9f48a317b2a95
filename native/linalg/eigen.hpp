// Symmetric eigenproblems. Only the lower triangle of a matrix is read.
#pragma once

#include "linalg/cholesky.hpp"

namespace subspace {

// Largest eigenvalue first. The vectors are columns and follow the sign rule.
struct Eigen {
  vec values;
  mat vectors;

  void keep_first(uword count);
  // Drops the pairs whose eigenvalue is not above `threshold`.
  void keep_above(double threshold);
};

Eigen eigen(mat A);

// An eigenvalue is wanted if it is above `level`, or else above a `share` of the largest magnitude. A share goes with
// no limit on the count.
struct Floor {
  double level = -kInfinity, share = 0;
};

// The `count` largest pairs, or fewer if they reach the floor, without forming the vectors of the others.
Eigen top_eigen(mat A, uword count, Floor floor = {});

// The pairs whose eigenvalue is above `cutoff` times the largest: the numerical range of a semidefinite matrix.
Eigen positive_eigen(mat A, double cutoff, uword limit = std::numeric_limits<uword>::max());

// The `count` largest pairs of Av = λBv with vᵀBv = 1, for a positive definite B. A is read whole.
Eigen generalized_eigen(mat A, const Cholesky& B, uword count, Floor floor = {});

// Appends to an orthonormal `basis` the directions of most variance among those orthogonal to it, until it has `count`.
// The coordinates are principal ones: the scatter matrix is diag(variances).
mat extend_by_variance(const mat& basis, const vec& variances, uword count);

}  // namespace subspace
