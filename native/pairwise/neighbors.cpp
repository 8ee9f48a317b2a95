#include "pairwise/neighbors.hpp"

#include "core/operations.hpp"
#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/distances.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// A matrix product estimates every distance; only the samples that its rounding error leaves in the running are
// then measured exactly. So the result is that of a direct search, at nearly the speed of the product.
class NeighborSearch {
 public:
  NeighborSearch(const mat& references, const mat& queries, uword count, bool skip_self)
      : references_(references),
        queries_(queries),
        count_(count),
        skip_self_(skip_self),
        found_{umat(count, queries.n_cols), mat(count, queries.n_cols)} {
    if (count + (skip_self ? 1 : 0) > references.n_cols) fail_internally("There are too few samples for the search.");
  }

  Neighbors run() && {
    if (count_ > 0) queries_.n_cols <= kFewQueries ? search_directly() : search_in_blocks();
    require_finite(found_.squared_distances);
    return std::move(found_);
  }

 private:
  void search_directly() {
    for (uword query = 0; query < queries_.n_cols; ++query) {
      for (uword i = 0; i < references_.n_cols; ++i) measure(i, query);
      keep_nearest(query);
    }
  }

  void search_in_blocks() {
    // Far from the origin the bounds would rule out nothing, so there the samples are first moved to it.
    const vec norms = squared_column_norms(references_);
    const double spread =
        squared_distance(references_.colptr(0), references_.colptr(norms.n_elem / 2), queries_.n_rows);
    if (norms.max() < std::min(1e4 * spread, 1e300)) {
      return search_from(vec(queries_.n_rows, arma::fill::zeros), references_, norms);
    }
    const vec origin = mean_sample(references_);
    const Shifted references(references_, origin);
    search_from(origin, references.X, references.norms);
  }

  void search_from(const vec& origin, const mat& references, const vec& norms) {
    const uword block_size = std::clamp<uword>((1U << 21) / references.n_cols, 64, 1024);
    mat products;
    for_each_block(queries_.n_cols, block_size, [&](arma::span queries) {
      const Shifted block(queries_.cols(queries), origin);
      products = references.t() * block.X;
      for (uword j = 0; j < products.n_cols; ++j) {
        shortlist(norms, block.norms[j], products.colptr(j), queries.a + j);
        keep_nearest(queries.a + j);
      }
    });
  }

  // Measures each reference whose lower bound does not exceed the count-th smallest upper bound.
  void shortlist(const vec& norms, double query_norm, const double* products, uword query) {
    const double error = 2 * (references_.n_rows + 4) * kEpsilon;
    bounds_.assign(count_ + (skip_self_ ? 1 : 0), kInfinity);
    double reach = kInfinity;
    const auto is_within_reach = [&](uword i) { return (1 - error) * norms[i] - 2 * products[i] <= reach; };
    contenders_.clear();
    for (uword i = 0; i < norms.n_elem; ++i) {
      if (!is_within_reach(i)) continue;
      contenders_.push_back(i);
      const double upper = (1 + error) * norms[i] - 2 * products[i];
      if (upper >= bounds_.front()) continue;
      std::pop_heap(bounds_.begin(), bounds_.end());
      bounds_.back() = upper;
      std::push_heap(bounds_.begin(), bounds_.end());
      reach = bounds_.front() + 2 * error * query_norm;
    }
    for (const uword i : contenders_) {
      if (is_within_reach(i)) measure(i, query);
    }
  }

  void measure(uword reference, uword query) {
    if (skip_self_ && reference == query) return;
    candidates_.emplace_back(squared_distance(references_.colptr(reference), queries_.colptr(query), queries_.n_rows),
                             reference);
  }

  void keep_nearest(uword query) {
    if (candidates_.size() < count_) fail_internally("The neighbour search lost its candidates.");
    std::partial_sort(candidates_.begin(), candidates_.begin() + count_, candidates_.end());
    for (uword k = 0; k < count_; ++k) {
      std::tie(found_.squared_distances.at(k, query), found_.indices.at(k, query)) = candidates_[k];
    }
    candidates_.clear();
  }

  const mat& references_;
  const mat& queries_;
  uword count_;
  bool skip_self_;
  Neighbors found_;
  std::vector<double> bounds_;     // a max-heap
  std::vector<uword> contenders_;  // those within reach when their turn came
  std::vector<std::pair<double, uword>> candidates_;
};

}  // namespace

Neighbors nearest_neighbors(const mat& references, const mat& queries, uword count) {
  return NeighborSearch(references, queries, count, false).run();
}

Neighbors nearest_neighbors(const mat& X, uword count) { return NeighborSearch(X, X, count, true).run(); }

SUBSPACE_OPERATION(neighbors)(const Arguments& in, Results& out) {
  const mat& references = in.matrix("references");
  const uword count = in.count("count");
  const Neighbors found = in.has("queries") ? nearest_neighbors(references, in.matrix("queries"), count)
                                            : nearest_neighbors(references, count);
  out.indices("indices", arma::vectorise(found.indices));
  out.matrix("distances", arma::sqrt(found.squared_distances));
}

}  // namespace subspace
