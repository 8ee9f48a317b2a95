// PCA of one block of features, to rows of unit length. A block can take hundreds of megabytes, so it is never copied:
// it is centred a slab of features at a time. Constant features, which abound in histograms, are left out altogether.
#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

constexpr uword kSlabFeatures = 1024;

// Whitening would blow up an axis with less than this share of the strongest one's scatter.
constexpr double kWhiteningCutoff = 1e-10;

SUBSPACE_VECTORIZED void add_gaps(double* total, const double* x, const double* y, uword size) {
#pragma omp simd
  for (size_t i = 0; i < size; ++i) total[i] += std::abs(x[i] - y[i]);
}

uvec varying_features(const mat& X) {
  vec spread(X.n_rows, arma::fill::zeros);
  for (uword j = 1; j < X.n_cols; ++j) add_gaps(spread.memptr(), X.colptr(j), X.memptr(), X.n_rows);
  std::vector<uword> features;
  for (uword i = 0; i < X.n_rows; ++i) {
    if (spread[i] > 0) features.push_back(i);
  }
  return {features};
}

// Some of the listed features, of every sample.
mat slab_of(const mat& X, const uvec& features, arma::span range) {
  mat slab(range.b - range.a + 1, X.n_cols, arma::fill::none);
  for (uword j = 0; j < X.n_cols; ++j) {
    for (uword i = 0; i < slab.n_rows; ++i) slab.at(i, j) = X.at(features[range.a + i], j);
  }
  return slab;
}

// The principal axes of the listed features. Past the rank of the block, axes and coordinates are zero.
struct BlockAxes {
  BlockAxes(const mat& X, const uvec& features, uword count, bool whiten)
      : mean(features.n_elem), coordinates(count, X.n_cols, arma::fill::zeros) {
    if (features.is_empty()) return;
    const bool wide = features.n_elem > X.n_cols;
    mat gram(wide ? X.n_cols : 0, wide ? X.n_cols : 0, arma::fill::zeros), centered;
    for_each_block(features.n_elem, wide ? kSlabFeatures : features.n_elem, [&](arma::span range) {
      centered = slab_of(X, features, range);
      mean(range) = center(centered);
      if (wide) gram += column_gram(centered);
    });

    Eigen principal;
    if (wide) {
      principal = positive_eigen(std::move(gram), kWhiteningCutoff, count);
    } else {
      const SampleSpan span(std::move(centered), kWhiteningCutoff, count);
      principal = {span.scatter(), span.coordinates().t()};
      normalize_columns(principal.vectors);
    }
    rank = principal.values.n_elem;
    coefficients = coordinates;
    for (uword k = 0; k < rank; ++k) {
      const double length = whiten ? 1 : std::sqrt(principal.values[k]);
      for (uword j = 0; j < X.n_cols; ++j) {
        coordinates.at(k, j) = length * principal.vectors.at(j, k);
        coefficients.at(k, j) = coordinates.at(k, j) / principal.values[k];
      }
    }
  }

  uword rank = 0;
  vec mean;
  mat coordinates;   // of the samples
  mat coefficients;  // each axis as a combination of the centred samples
};

}  // namespace

// "axes" has a column for each feature that varies, so that the axes of several blocks join end to end.
SUBSPACE_OPERATION(fitBlockReduction)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const uvec features = varying_features(X);
  BlockAxes block(X, features, in.count("nComponents"), in.flag("whiten"));
  out.fill("axes", block.coordinates.n_rows, features.n_elem, [&](mat& axes) {
    for_each_block(features.n_elem, kSlabFeatures, [&](arma::span range) {
      mat slab = slab_of(X, features, range);
      slab.each_col() -= vec(block.mean(range));
      axes.cols(range.a, range.b) = mat(block.coefficients * slab.t());
    });
  });
  normalize_columns(block.coordinates);
  out.number("rank", block.rank);
  out.indices("features", features);
  out.vector("mean", block.mean);
  out.matrix("Z", block.coordinates);
}

SUBSPACE_OPERATION(reduceBlock)(const Arguments& in, Results& out) {
  const mat &X = in.matrix("X"), &axes = in.matrix("axes");
  const uvec& features = in.indices("features");
  const vec& mean = in.vector("mean");
  if (std::any_of(features.begin(), features.end(), [&](uword feature) { return feature >= X.n_rows; })) {
    throw Error("INVALID_MODEL_FILE", "The model is damaged: it lists a feature outside its block.");
  }
  mat Z(axes.n_rows, X.n_cols, arma::fill::zeros);
  for_each_block(features.n_elem, kSlabFeatures, [&](arma::span range) {
    mat slab = slab_of(X, features, range);
    slab.each_col() -= vec(mean(range));
    Z += mat(axes.cols(range.a, range.b)) * slab;
  });
  normalize_columns(Z);
  out.matrix("Z", Z);
}

}  // namespace subspace
