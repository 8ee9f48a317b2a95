#include "methods/kernel_discriminant/homoscedasticity.hpp"

#include <optional>

#include "core/parallel.hpp"
#include "linalg/exponential.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// Of one block of the Gram matrix. A slope is a derivative by ln σ.
struct GramBlock {
  double overlap = 0, overlap_slope = 0;  // tr(ΣₐΣᵦ): the mean square once row and column means are removed
  double mean = 0, mean_slope = 0;        // μₐᵀμᵦ
};

// The columns of a subclass, from its own rows down. By symmetry these strips hold every block.
mat strip_of(const mat& A, const Subclass& subclass) {
  return A.submat(subclass.first, subclass.first, A.n_rows - 1, subclass.first + subclass.size - 1);
}

// Turns two copies of squared distances into the kernel values less 1, and their slopes. The criterion ignores the
// constant, and without it a wide kernel keeps its digits.
SUBSPACE_VECTORIZED void exponentiate(mat& K, mat& distances, double gamma) {
  decay_values(K.memptr(), K.n_elem, gamma);
  double *values = K.memptr(), *slopes = distances.memptr();
#pragma omp simd
  for (size_t i = 0; i < K.n_elem; ++i) {
    const double x = gamma * slopes[i];
    const double series = x * (-1 + x * (1.0 / 2 + x * (-1.0 / 6 + x * (1.0 / 24 - x * (1.0 / 120)))));
    slopes[i] = x * values[i];
    values[i] = x < 1e-3 ? series : values[i] - 1;
  }
}

// The block in `size` rows from `top`, of a strip K whose `row_means` have been subtracted.
SUBSPACE_VECTORIZED GramBlock measure_block(const mat& K, const vec& row_means, const mat& slopes, uword top,
                                            uword size) {
  GramBlock block;
  for (uword j = 0; j < K.n_cols; ++j) {
    const double* value = K.colptr(j) + top;
    const double mean = sum_of(size, [=](size_t i) { return value[i]; }) / size;
    block.overlap += sum_of(size, [=](size_t i) { return square(value[i] - mean); });
    if (slopes.is_empty()) continue;
    const double* slope = slopes.colptr(j) + top;
    block.overlap_slope += 2 * sum_of(size, [=](size_t i) { return (value[i] - mean) * slope[i]; });
    block.mean_slope += sum_of(size, [=](size_t i) { return slope[i]; });
  }
  for (uword i = top; i < top + size; ++i) block.mean += row_means[i];
  const double entries = static_cast<double>(size) * K.n_cols;
  return {block.overlap / entries, block.overlap_slope / entries, block.mean / size, block.mean_slope / entries};
}

// The blocks of subclass b with itself and with each later one. A holds squared distances if there is a `gamma`, and
// otherwise kernel values.
std::vector<GramBlock> measure_strip(const mat& A, std::optional<double> gamma, const Subclasses& subclasses,
                                     size_t b) {
  mat K = strip_of(A, subclasses[b]), slopes;
  if (gamma) {
    slopes = K;
    exponentiate(K, slopes, *gamma);
  }
  const vec row_means = center(K);
  std::vector<GramBlock> blocks(subclasses.size() - b);
  for (size_t a = b; a < subclasses.size(); ++a) {
    if (a > b && subclasses[a].label == subclasses[b].label) continue;
    blocks[a - b] = measure_block(K, row_means, slopes, subclasses[a].first - subclasses[b].first, subclasses[a].size);
  }
  return blocks;
}

Homoscedasticity score(const mat& A, std::optional<double> gamma, const Subclasses& subclasses) {
  const auto count = static_cast<uword>(subclasses.size());
  std::vector<std::vector<GramBlock>> strips(count);
  in_parallel(count, 5.0 * A.n_elem / count, [&](uword first, uword end) {
    for (uword turn = first; turn < end; ++turn) {
      const uword b = from_both_ends(turn, count);
      strips[b] = measure_strip(A, gamma, subclasses, b);
    }
  });

  Homoscedasticity Q;
  double similarity_slope = 0, separation_slope = 0, pairs = 0;
  for (size_t b = count; b-- > 0;) {
    for (size_t a = b + 1; a < count; ++a) {
      if (subclasses[a].label == subclasses[b].label) continue;
      const GramBlock &ab = strips[b][a - b], &aa = strips[a][0], &bb = strips[b][0];
      const double priors = subclasses[a].size / square(A.n_cols) * subclasses[b].size;
      Q.separation += priors * (aa.mean + bb.mean - 2 * ab.mean);
      separation_slope += priors * (aa.mean_slope + bb.mean_slope - 2 * ab.mean_slope);
      ++pairs;
      const double spread = aa.overlap + bb.overlap;
      if (spread == 0) continue;  // two points have no covariances to compare
      Q.similarity += ab.overlap / spread;
      similarity_slope += (ab.overlap_slope - ab.overlap / spread * (aa.overlap_slope + bb.overlap_slope)) / spread;
    }
  }
  if (Q.value() > 0) Q.slope = similarity_slope / Q.similarity + separation_slope / Q.separation;
  Q.similarity /= pairs;
  return Q;
}

}  // namespace

Homoscedasticity score_gram(const mat& K, const Subclasses& subclasses) { return score(K, std::nullopt, subclasses); }

Homoscedasticity score_width(const mat& D, double sigma, const Subclasses& subclasses) {
  return score(D, 1 / sigma, subclasses);
}

}  // namespace subspace
