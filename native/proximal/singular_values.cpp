#include "proximal/singular_values.hpp"

#include <numeric>

#include "core/shortcuts.hpp"
#include "linalg/eigen.hpp"
#include "linalg/products.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "proximal/shrinkage.hpp"

namespace subspace {
namespace {

// The connected components of the graph whose edges are the entries that are not zero.
std::vector<std::vector<uword>> diagonal_blocks(const mat& A) {
  std::vector<std::vector<uword>> blocks;
  std::vector<uword> left(A.n_cols);
  std::iota(left.begin(), left.end(), 0);
  while (!left.empty()) {
    std::vector<uword>& block = blocks.emplace_back(1, left.back());
    left.pop_back();
    for (size_t k = 0; k < block.size(); ++k) {
      const auto is_apart = [&, j = block[k]](uword i) { return A.at(i, j) == 0 && A.at(j, i) == 0; };
      const auto linked = std::partition(left.begin(), left.end(), is_apart);
      block.insert(block.end(), linked, left.end());
      left.erase(linked, left.end());
    }
    std::sort(block.begin(), block.end());
  }
  return blocks;
}

}  // namespace

double SingularValueShrinkage::by_blocks(mat& A, double threshold) {
  if (!kTakesShortcuts) return (*this)(A, threshold);
  double total = 0;
  for (const std::vector<uword>& members : diagonal_blocks(A)) {
    const uvec block(members);
    if (block.n_elem == A.n_cols) return (*this)(A, threshold);
    mat part = A.submat(block, block);
    total += (*this)(part, threshold);
    A.submat(block, block) = part;
  }
  return total;
}

double SingularValueShrinkage::operator()(mat& A, double threshold) {
  double size = std::sqrt(squared_norm(A));
  const bool can_be_squared = size > 1e-100 && size < 1e100;
  if (!can_be_squared) size = arma::norm(A, "fro");
  if (size <= threshold) {
    A.zeros();
    rank_ = 0;
    return 0;
  }
  // The Gram matrix is much the faster way. Squaring leaves an error of about ε·size²/threshold in the result, but
  // never more than the √ε·size of the singular values that it loses altogether.
  const bool accurate = kEpsilon * size <= accuracy_ * threshold || accuracy_ >= 2 * std::sqrt(kEpsilon);
  return accurate && can_be_squared ? through_gram(A, threshold) : through_svd(A, threshold);
}

double SingularValueShrinkage::through_gram(mat& A, double threshold) {
  Eigen kept = top_eigen(is_wide(A) ? column_gram(A) : row_gram(A), A.n_rows, {square(threshold)});
  rank_ = kept.values.n_elem;

  // A is multiplied by E·diag(1 − threshold/σ)·Eᵀ = HHᵀ on its shorter side.
  const vec singular_values = arma::sqrt(kept.values);
  mat& H = kept.vectors;
  H.each_row() %= arma::sqrt(arma::clamp(1 - threshold / singular_values, 0.0, 1.0)).t();
  if (3 * rank_ > 2 * H.n_rows) {  // with most of the pairs, one square product is cheaper than two thin ones
    H = row_gram(H);
    A = is_wide(A) ? mat(A * H) : mat(H * A);
  } else {
    A = is_wide(A) ? mat(mat(A * H) * H.t()) : mat(H * mat(H.t() * A));
  }
  return arma::accu(singular_values - threshold);
}

double SingularValueShrinkage::through_svd(mat& A, double threshold) {
  Svd parts = thin_svd(A);
  shrink_entries(parts.values, threshold);
  rank_ = arma::accu(parts.values > 0);
  parts.U.each_row() %= parts.values.t();
  A = parts.U * parts.V.t();
  return arma::accu(parts.values);
}

}  // namespace subspace
