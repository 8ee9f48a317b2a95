#include "methods/low_rank/view_alignment.hpp"

#include "core/error.hpp"
#include "pairwise/neighbors.hpp"

namespace subspace {
namespace {

uvec number_cells(const Classes& classes, const Classes& views) {
  uvec cells(classes.labels().n_elem);
  uword count = 0;
  for (uword view = 0; view < views.count(); ++view) {
    std::vector<std::optional<uword>> cell_of_class(classes.count());
    for (const uword i : views.members(view)) {
      std::optional<uword>& cell = cell_of_class[classes.of(i)];
      if (!cell) cell = count++;
      cells[i] = *cell;
    }
  }
  return cells;
}

}  // namespace

ViewAlignment::ViewAlignment(const mat& X, const Arguments& in)
    : classes_(in.indices("labels")),
      views_(in.has("domains") ? in.indices("domains") : uvec(X.n_cols, arma::fill::zeros)),
      cells_(number_cells(classes_, views_)) {
  if (cells_.count() == views_.count()) {
    reject_data("No domain holds two classes, so there is nothing to push apart. Merge domains, or leave them out.");
  }
  local_.fill({X.n_cols, {}});
  global_.fill({cells_.count() + views_.count(), {}});
  link_neighbors(X, in);
  link_means(in.number("globalWeight"));
}

void ViewAlignment::link_neighbors(const mat& X, const Arguments& in) {
  const double weight = in.number("localWeight");
  const auto link = [&](Term term, const uvec& queries, const uvec& references, const Neighbors& near) {
    for (uword i = 0; i < queries.n_elem; ++i) {
      for (uword k = 0; k < near.indices.n_rows; ++k) {
        local_[term].edges.push_back({queries[i], references[near.indices.at(k, i)], 0, weight});
      }
    }
  };
  for (uword label = 0; label < classes_.count(); ++label) {
    const uvec& members = classes_.members(label);
    const uword count = std::min(in.count("nNeighbors"), members.n_elem - 1);
    link(same_class, members, members, nearest_neighbors(X.cols(members), count));
  }
  for (uword cell = 0; cell < cells_.count(); ++cell) {
    const uvec& members = cells_.members(cell);
    std::vector<uword> rest;
    for (const uword i : views_.members(views_.of(members[0]))) {
      if (cells_.of(i) != cell) rest.push_back(i);
    }
    if (rest.empty()) continue;
    const uvec others(rest);
    const uword count = std::min(in.count("nViewNeighbors"), others.n_elem);
    link(other_classes, members, others, nearest_neighbors(X.cols(others), X.cols(members), count));
  }
  for (Graph& graph : local_) graph.merge_duplicates();
}

void ViewAlignment::link_means(double weight) {
  std::vector<std::vector<uword>> cells_of_class(classes_.count());
  for (uword cell = 0; cell < cells_.count(); ++cell) {
    const uword sample = cells_.members(cell)[0];
    std::vector<uword>& siblings = cells_of_class[classes_.of(sample)];
    for (const uword sibling : siblings) global_[same_class].edges.push_back({cell, sibling, 0, weight});
    siblings.push_back(cell);
    global_[other_classes].edges.push_back({cell, cells_.count() + views_.of(sample), 0, weight});
  }
}

mat ViewAlignment::times(Term term, const mat& Z) const {
  const mat pulls = global_[term].times_laplacian(arma::join_rows(cells_.means(Z), views_.means(Z)));
  mat product = local_[term].times_laplacian(Z);
  // The pull on a mean is shared among its samples.
  for (uword i = 0; i < Z.n_cols; ++i) {
    const uword cell = cells_.of(i), view = views_.of(i);
    product.unsafe_col(i) += (1 / cells_.sizes()[cell]) * pulls.unsafe_col(cell) +
                             (1 / views_.sizes()[view]) * pulls.unsafe_col(cells_.count() + view);
  }
  return product;
}

}  // namespace subspace
