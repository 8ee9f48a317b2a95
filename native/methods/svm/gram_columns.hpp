#pragma once

#include <functional>

#include "core/armadillo.hpp"

namespace subspace {

// A Gram matrix as an SVM reads it: by columns, and seldom all of them.
class GramColumns {
 public:
  // Borrows a whole matrix.
  explicit GramColumns(const mat& K) : diagonal_(K.diag()), whole_(&K) {}
  // Computes each column when it is first asked for, and keeps it.
  GramColumns(vec diagonal, std::function<mat(uword)> compute)
      : diagonal_(std::move(diagonal)), compute_(std::move(compute)), kept_(diagonal_.n_elem) {}

  const vec& diagonal() const { return diagonal_; }

  // The pointer stays valid for as long as this object does.
  const double* column(uword i) {
    if (whole_ != nullptr) return whole_->colptr(i);
    if (kept_[i].is_empty()) kept_[i] = compute_(i);
    return kept_[i].memptr();
  }

 private:
  vec diagonal_;
  const mat* whole_ = nullptr;
  std::function<mat(uword)> compute_;
  std::vector<mat> kept_;
};

}  // namespace subspace
