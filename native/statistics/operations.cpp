// Scaling of rows and columns, and the affine map that applies every fitted linear model.
#include "core/operations.hpp"

#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {

SUBSPACE_OPERATION(normalize)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  out.fill("Z", X.n_rows, X.n_cols, [&](mat& Z) { normalize_columns(Z = X); });
}

SUBSPACE_OPERATION(moments)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const vec mean = mean_sample(X);
  out.vector("mean", mean);
  out.vector("scale", feature_scales(X, mean));
}

SUBSPACE_OPERATION(standardize)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const vec& mean = in.vector("mean");
  const vec& scale = in.vector("scale");
  // Once a constant feature is centred, no later step could tell its rounding from data in a small unit.
  std::vector<uword> unscaled;
  for (uword j = 0; j < std::min(scale.n_elem, mean.n_elem); ++j) {
    if (scale[j] == 1 && mean[j] != 0) unscaled.push_back(j);
  }
  out.fill("Z", X.n_rows, X.n_cols, [&](mat& Z) {
    for (uword i = 0; i < X.n_cols; ++i) {
      Z.col(i) = (X.unsafe_col(i) - mean) / scale;
      for (const uword j : unscaled) {
        if (is_rounding(Z.at(j, i), mean[j])) Z.at(j, i) = 0;
      }
    }
  });
}

// Z = Wᵀ(X − mean) + intercept. The mean goes first, since folding it into the intercept would lose digits.
SUBSPACE_OPERATION(project)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const mat& W = in.matrix("components");
  const vec& mean = in.vector("mean");
  const bool normalize = in.flag("normalize");
  out.fill("Z", W.n_cols, X.n_cols, [&](mat& Z) {
    mat block;
    for_each_block(X.n_cols, 512, [&](arma::span samples) {
      block = X.cols(samples);
      if (normalize) normalize_columns(block);
      shift(block, mean, block);
      Z.cols(samples) = W.t() * block;
    });
    if (in.has("intercept")) Z.each_col() += in.vector("intercept");
  });
}

// The position of the largest output of that map for one sample, or −1 if one is not finite. A server asks this most
// often, and reading an argument or making an array costs as much as a small model's arithmetic, so there are few.
SUBSPACE_OPERATION(largestOutput)(const Arguments& in, Results& out) {
  const vec &W = in.vector("weights"), &intercept = in.vector("intercept");
  const vec x = in.vector("x") - in.vector("mean");
  if (W.n_elem != size_t{x.n_elem} * intercept.n_elem) fail_internally("A linear map got the wrong size.");
  double largest = -kInfinity, position = 0;
  for (uword k = 0; k < intercept.n_elem; ++k) {
    const double output = dot(&W[k * x.n_elem], x.memptr(), x.n_elem) + intercept[k];
    if (!std::isfinite(output)) return out.number("position", -1);
    if (output > largest) std::tie(largest, position) = std::pair(output, k);
  }
  out.number("position", position);
}

}  // namespace subspace
