// Inner products of the rows in several representations. The wide matrix is copied at most once, and all else is done
// on blocks of features that stay in the cache.
#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"
#include "statistics/transforms.hpp"

namespace subspace {
namespace {

constexpr uword kFeaturesPerBlock = 512;
// Keep in step with src/methods/auto/representations.ts.
constexpr uword kCenterRows = 1, kUnitRows = 2, kStandardize = 4;
constexpr uword kSpectrumWindow = 15, kSpectrumDegree = 2;

mat leading_columns(mat& A, uword count) { return mat(A.memptr(), A.n_rows, count, false, true); }

// The training samples and then the queries, wherever they lie.
class SampleList {
 public:
  explicit SampleList(const Arguments& in) : features(in.matrix("X").n_rows), training(in.indices("rows").n_elem) {
    const mat& X = in.matrix("X");
    for (const uword row : in.indices("rows")) samples_.push_back(X.colptr(row));
    if (!in.has("queries")) return;
    const mat& queries = in.matrix("queries");
    for (uword i = 0; i < queries.n_cols; ++i) samples_.push_back(queries.colptr(i));
  }

  uword size() const { return samples_.size(); }
  const double* operator[](uword i) const { return samples_[i]; }

  // From now on the samples are the columns of the result.
  mat& own_copy() {
    copy_.set_size(features, size());
    for (uword i = 0; i < size(); ++i) {
      std::copy_n(samples_[i], features, copy_.colptr(i));
      samples_[i] = copy_.colptr(i);
    }
    return copy_;
  }

  // Calls `visit` with a copy of each block of features, and the number of the first.
  void for_each_feature_block(const std::function<void(mat&, uword)>& visit) const {
    mat block;
    for (uword first = 0; first < features; first += kFeaturesPerBlock) {
      block.set_size(std::min(kFeaturesPerBlock, features - first), size());
      for (uword i = 0; i < size(); ++i) std::copy_n(samples_[i] + first, block.n_rows, block.colptr(i));
      visit(block, first);
    }
  }

  const uword features, training;

 private:
  std::vector<const double*> samples_;
  mat copy_;
};

// The first step of a representation. Whatever it estimates comes from the training samples.
void change_values(SampleList& samples, const std::string& change) {
  if (change == "none") return;
  mat& X = samples.own_copy();
  if (change == "sqrt") return take_roots(X);
  if (change == "slope") return savitzky_golay(X, kSpectrumWindow, kSpectrumDegree, 1);
  if (change == "curvature") return savitzky_golay(X, kSpectrumWindow, kSpectrumDegree, 2);
  if (change == "ranks") {
    return samples.for_each_feature_block([&](mat& block, uword first) {
      take_ranks(block, sorted_features(leading_columns(block, samples.training)));
      for (uword i = 0; i < X.n_cols; ++i) std::copy_n(block.colptr(i), block.n_rows, X.colptr(i) + first);
    });
  }
  const mat training = leading_columns(X, samples.training);
  const ValueRange range(training);
  if (change == "log") return take_logs(X, range.pseudocount(), range.least_positive() / 2);
  weigh_terms(X, inverse_frequencies(training), range.least_positive());
}

// Centres the features on the training samples, scales them if asked, and returns what became of the origin.
vec center_features(mat& block, uword n, bool standardize) {
  mat training = leading_columns(block, n);
  const vec mean = center(training);
  for (uword i = n; i < block.n_cols; ++i) subtract(block.colptr(i), block.colptr(i), mean.memptr(), mean.n_elem);
  if (!standardize) return -mean;
  // A feature that never varied has no unit to measure a query's departure in.
  vec factors = squared_row_norms(training);
  for (double& factor : factors) factor = factor > 0 ? std::sqrt(n / factor) : 0;
  block.each_col() %= factors;
  return vec(mean.n_elem, arma::fill::zeros);
}

void write_products(const SampleList& samples, uword scaling, bool wants_gram, const std::string& key, Results& out) {
  const uword n = samples.training, d = samples.features, all = samples.size();
  vec offsets(all, arma::fill::zeros), factors(all, arma::fill::ones);
  for (uword i = 0; i < all; ++i) {
    const double* x = samples[i];
    if (scaling & kCenterRows) offsets[i] = x[0] + sum_of(d, [x](size_t j) { return x[j] - x[0]; }) / d;
    if (!(scaling & kUnitRows)) continue;
    const double squares = sum_of(d, [x, offset = offsets[i]](size_t j) { return square(x[j] - offset); });
    if (squares > 0) factors[i] = 1 / std::sqrt(squares);
  }

  mat gram(wants_gram ? n : 0, wants_gram ? n : 0, arma::fill::zeros), cross(n, all - n, arma::fill::zeros), part;
  vec lengths(all, arma::fill::zeros), with_origin(all + 1, arma::fill::zeros);
  samples.for_each_feature_block([&](mat& block, uword) {
    const uword height = block.n_rows;
    for (uword i = 0; i < all && (scaling & (kCenterRows | kUnitRows)); ++i) {
      double* x = block.colptr(i);
      for (uword j = 0; j < height; ++j) x[j] = (x[j] - offsets[i]) * factors[i];
    }
    const vec origin = center_features(block, n, scaling & kStandardize);
    for (uword i = 0; i < all; ++i) {
      lengths[i] += dot(block.colptr(i), block.colptr(i), height);
      with_origin[i] += dot(block.colptr(i), origin.memptr(), height);
    }
    with_origin[all] += squared_norm(origin);
    const mat training = leading_columns(block, n);
    multiply_into(cross, 1, 1, Block(training).t(), Block(block.memptr() + training.n_elem, height, all - n, height));
    if (!wants_gram) return;
    column_gram(training, part);
    gram += part;
  });
  if (wants_gram) out.matrix("gram" + key, gram);
  if (all > n) out.matrix("cross" + key, cross);
  out.vector("lengths" + key, lengths);
  out.vector("withOrigin" + key, with_origin);
}

}  // namespace

// The results for each of the scalings end in its position.
SUBSPACE_OPERATION(representedProducts)(const Arguments& in, Results& out) {
  SampleList samples(in);
  change_values(samples, in.text("change"));
  const uvec& scalings = in.indices("scalings");
  for (uword k = 0; k < scalings.n_elem; ++k) {
    write_products(samples, scalings[k], in.flag("wantsGram"), std::to_string(k), out);
  }
}

// What tells counts, intensities and spectra from other data.
SUBSPACE_OPERATION(describeRows)(const Arguments& in, Results& out) {
  const SampleList samples(in);
  ValueRange range;
  double correlations = 0, pairs = 0;
  samples.for_each_feature_block([&](mat& block, uword) {
    range.add(block);
    center_features(block, block.n_cols, true);
    for (uword i = 0; i < block.n_cols; ++i)
      correlations += dot(block.colptr(i), block.colptr(i) + 1, block.n_rows - 1);
    pairs += (block.n_rows - 1.0) * block.n_cols;
  });
  out.number("least", range.least);
  out.number("zeroShare", range.zeros / range.count);
  out.number("neighborCorrelation", pairs > 0 ? correlations / pairs : 0);
}

}  // namespace subspace
