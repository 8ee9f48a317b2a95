// Two n×n positive semidefinite matrices B over samples that have a class and a view. tr(ZBZᵀ) adds squared distances
// between neighbouring samples (the local term) and between means of samples (the global one). Neither is ever formed.
#pragma once

#include "core/call.hpp"
#include "pairwise/graph.hpp"
#include "statistics/classes.hpp"

namespace subspace {

class ViewAlignment {
 public:
  enum Term {
    same_class,    // neighbours in a class, and its means in different views
    other_classes  // within a view: neighbours of another class, and each class's mean against the view's
  };

  // Reads "labels", "domains", the two weights and the two neighbour counts. Neighbours are found among the columns of
  // X.
  ViewAlignment(const mat& X, const Arguments& in);

  mat times(Term term, const mat& Z) const;  // ZB

 private:
  void link_neighbors(const mat& X, const Arguments& in);
  void link_means(double weight);

  Classes classes_, views_;
  Classes cells_;                // the samples that share both class and view
  std::array<Graph, 2> local_;   // on the samples
  std::array<Graph, 2> global_;  // on the means of the cells, followed by those of the views
};

}  // namespace subspace
