#include "pairwise/neighbors.hpp"

#include "core/operations.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/distances.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// For each of some queries, the references whose distance has a lower bound within reach of the count-th smallest upper
// bound. The bounds leave out the query's own norm, for whose rounding there is `slack`.
struct Shortlists {
  Shortlists(uword count, vec slack)
      : slack(std::move(slack)), heaps(count, this->slack.n_elem), reach(heaps.n_cols), contenders(heaps.n_cols) {
    heaps.fill(kInfinity);
    reach.fill(kInfinity);
  }

  // Its distance from query j is norm + terms[j], give or take `error`.
  void offer(uword reference, double norm, double error, const double* terms) {
    const double* const limits = reach.memptr();
    for (size_t j = 0, size = reach.n_elem; j < size; ++j) {
      const double lower = (norm - error) + terms[j];
      if (lower <= limits[j]) admit(j, reference, lower, (norm + error) + terms[j]);
    }
  }

  void admit(uword j, uword reference, double lower, double upper) {
    contenders[j].emplace_back(lower, reference);
    double *const heap = heaps.colptr(j), *const end = heap + heaps.n_rows;
    if (upper >= heap[0]) return;
    std::pop_heap(heap, end);
    end[-1] = upper;
    std::push_heap(heap, end);
    reach[j] = heap[0] + slack[j];
  }

  const vec slack;
  mat heaps;  // of the smallest upper bounds, largest first
  vec reach;
  std::vector<std::vector<std::pair<double, uword>>> contenders;  // within reach when they came
};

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
    const double error = 2 * (references.n_rows + 4) * kEpsilon;
    const uword block_size = std::clamp<uword>((1U << 21) / references.n_cols, 64, 1024);
    mat products;
    for_each_block(queries_.n_cols, block_size, [&](arma::span queries) {
      const mat borrowed(const_cast<double*>(queries_.colptr(queries.a)), queries_.n_rows, queries.b - queries.a + 1,
                         false);
      const Shifted block(borrowed, origin);
      Shortlists lists(count_ + (skip_self_ ? 1 : 0), 2 * error * block.norms);
      // So few references at a time that their products stay in the cache.
      for_each_block(references.n_cols, 512, [&](arma::span some) {
        products.set_size(block.X.n_cols, some.b - some.a + 1);
        multiply_into(products, 0, -2, Block(block.X).t(),
                      {references.colptr(some.a), references.n_rows, products.n_cols, references.n_rows});
        for (uword i = some.a; i <= some.b; ++i)
          lists.offer(i, norms[i], error * norms[i], products.colptr(i - some.a));
      });
      for (uword j = 0; j < block.X.n_cols; ++j) {
        for (const auto& [lower, reference] : lists.contenders[j]) {
          if (lower <= lists.reach[j]) measure(reference, queries.a + j);
        }
        keep_nearest(queries.a + j);
      }
    });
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
