#include "clustering/lloyd.hpp"

#include <numeric>

#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/neighbors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

void require_distinct(const mat& X, uword count) {
  std::vector<const double*> distinct;
  for (uword i = 0; i < X.n_cols && distinct.size() < count; ++i) {
    const auto same = [&](const double* other) { return squared_distance(other, X.colptr(i), X.n_rows) == 0; };
    if (std::none_of(distinct.begin(), distinct.end(), same)) distinct.push_back(X.colptr(i));
  }
  if (distinct.size() == count) return;
  reject_data("There are " + std::to_string(count) + " clusters to find, but the number of distinct rows is " +
              std::to_string(distinct.size()) + ". Lower nClusters.");
}

}  // namespace

Lloyd::Lloyd(mat samples, const Arguments& in, uword max_iterations, double tolerance)
    : X_(std::move(samples)),
      mean_(center(X_)),
      norms_(squared_column_norms(X_)),
      count_(in.count("nClusters")),
      starts_left_(in.count("nInit")),
      max_iterations_(max_iterations),
      tolerance_(tolerance * arma::accu(norms_) / X_.n_elem),
      draws_(in.vector("draws")) {
  require_finite(4.0 * X_.n_cols * norms_);
  require_distinct(X_, count_);
  seed();
}

void Lloyd::measure_against(const mat& centers) {
  const vec lengths = squared_column_norms(centers);
  distances_ = centers.t() * X_;
  for (uword i = 0; i < X_.n_cols; ++i) {
    double* column = distances_.colptr(i);
    for (uword j = 0; j < centers.n_cols; ++j) column[j] = std::max(norms_[i] + lengths[j] - 2 * column[j], 0.0);
  }
}

// Each centre is the best of a few samples, drawn in proportion to their squared distance from the centres so far.
void Lloyd::seed() {
  const uword trials = (draws_.n_elem - next_draw_) / (starts_left_ * count_);
  centers_.set_size(X_.n_rows, count_);
  nearest_.set_size(X_.n_cols);
  nearest_.fill(kInfinity);
  vec cumulative = arma::regspace(1, X_.n_cols);
  for (uword k = 0; k < count_; ++k, next_draw_ += trials) {
    // The first is drawn just once, or every start would begin near the mean.
    uvec candidates(k == 0 ? 1 : trials);
    for (uword t = 0; t < candidates.n_elem; ++t) {
      const double target = draws_(next_draw_ + t) * cumulative.back();
      candidates[t] = std::upper_bound(cumulative.begin(), cumulative.end() - 1, target) - cumulative.begin();
    }
    measure_against(X_.cols(candidates));
    for (uword i = 0; i < X_.n_cols; ++i) {
      for (uword t = 0; t < candidates.n_elem; ++t) distances_.at(t, i) = std::min(distances_.at(t, i), nearest_[i]);
    }
    const uword best = vec(arma::sum(distances_, 1)).index_min();
    centers_.col(k) = X_.col(candidates[best]);
    nearest_ = distances_.row(best).t();
    std::partial_sum(nearest_.begin(), nearest_.end(), cumulative.begin());
  }
  labels_.set_size(X_.n_cols);
  labels_.fill(count_);
  sums_.zeros(X_.n_rows, count_);
  sizes_.zeros(count_);
  iteration_ = 0;
}

// Few samples change cluster after the first iterations, so the sums are updated and not formed again.
void Lloyd::move(uword sample, uword cluster) {
  uword& label = labels_[sample];
  if (label == cluster) return;
  if (label < count_) {
    sums_.unsafe_col(label) -= X_.unsafe_col(sample);
    --sizes_[label];
  }
  label = cluster;
  sums_.unsafe_col(label) += X_.unsafe_col(sample);
  ++sizes_[label];
}

double Lloyd::assign() {
  measure_against(centers_);
  for (uword i = 0; i < X_.n_cols; ++i) {
    const double* closest = std::min_element(distances_.begin_col(i), distances_.end_col(i));
    nearest_[i] = *closest;
    move(i, closest - distances_.begin_col(i));
  }
  return arma::accu(nearest_);
}

// An empty cluster takes the sample that fits its own cluster worst.
void Lloyd::refill_empty_clusters() {
  for (uword cluster = 0; cluster < count_; ++cluster) {
    while (sizes_[cluster] == 0) {
      const uword worst = nearest_.index_max();
      nearest_[worst] = -1;
      if (sizes_[labels_[worst]] > 1) move(worst, cluster);
    }
  }
}

double Lloyd::iterate() {
  double inertia = assign();
  refill_empty_clusters();
  const mat previous = std::exchange(centers_, mat(sums_.each_row() / sizes_));
  const double shift = squared_distance(centers_, previous);
  if (++iteration_ < max_iterations_ && shift > tolerance_) return inertia;

  if (shift > 0) inertia = assign();
  // A start that only ties within rounding does not win, so that the backends keep the same one.
  if (inertia < (1 - 1e-10) * best_inertia_) std::tie(best_, best_inertia_) = std::tie(centers_, inertia);
  if (--starts_left_ > 0) seed();
  return inertia;
}

uvec k_means_labels(const mat& X, const Arguments& in) {
  Lloyd search(X, in, 300, 1e-4);
  while (!search.is_done()) search.iterate();
  return nearest_neighbors(search.centers(), X, 1).indices.t();
}

uvec renumber_clusters(uvec& labels, uword count, const mat& X) {
  // Of clusters of one size, that with the greater sum of squares comes first.
  std::vector<std::pair<uword, double>> keys(count);
  const vec norms = squared_column_norms(X);
  for (uword i = 0; i < labels.n_elem; ++i) {
    ++keys[labels[i]].first;
    keys[labels[i]].second += norms[i];
  }
  uvec order = arma::regspace<uvec>(0, count - 1), renamed(count);
  std::stable_sort(order.begin(), order.end(), [&](uword a, uword b) { return keys[a] > keys[b]; });
  for (uword k = 0; k < count; ++k) renamed[order[k]] = k;
  for (uword& label : labels) label = renamed[label];
  return order;
}

}  // namespace subspace
