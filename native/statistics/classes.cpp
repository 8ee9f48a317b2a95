#include "statistics/classes.hpp"

#include "core/parallel.hpp"

namespace subspace {

Classes::Classes(uvec labels) : labels_(std::move(labels)), sizes_(labels_.max() + 1, arma::fill::zeros) {
  std::vector<std::vector<uword>> members(count());
  for (uword i = 0; i < labels_.n_elem; ++i) members[of(i)].push_back(i);
  for (uword label = 0; label < count(); ++label) sizes_[label] = members_.emplace_back(members[label]).n_elem;
}

mat Classes::one_hot() const {
  mat Y(count(), labels_.n_elem, arma::fill::zeros);
  for (uword i = 0; i < Y.n_cols; ++i) Y.at(of(i), i) = 1;
  return Y;
}

mat Classes::means(const mat& X) const {
  mat result(X.n_rows, count(), arma::fill::zeros);
  in_parallel(count(), 1.0 * X.n_elem / count(), [&](uword first, uword end) {
    for (uword label = first; label < end; ++label) {
      const vec origin = X.unsafe_col(members(label)(0));
      vec mean = result.unsafe_col(label);
      for (const uword i : members(label)) mean += X.unsafe_col(i) - origin;
      mean = origin + mean / sizes_[label];
    }
  });
  return result;
}

mat Classes::center(mat& X) const {
  mat class_means = means(X);
  for_each_column(X, [&](uword i) { X.unsafe_col(i) -= class_means.unsafe_col(of(i)); });
  return class_means;
}

}  // namespace subspace
