#pragma once

#include <optional>

#include "core/call.hpp"
#include "pairwise/graph.hpp"
#include "statistics/classes.hpp"

namespace subspace {

enum class Pair { similar, dissimilar };

// The pairs that a metric learns from, as Training.pairs in src/core/training.ts gives them: either listed, or implied
// by labels. With domains, only implied pairs that cross two domains count. Implied pairs are never enumerated.
class Pairs {
 public:
  Pairs(const Arguments& in, uword samples);

  double count(Pair kind) const;
  // Throws unless there are pairs of both kinds.
  void require_both_kinds() const;

  // FH, where H = Σ(eᵢ − eⱼ)(eᵢ − eⱼ)ᵀ is the Laplacian of the pairs. It costs O(n) for each row of F.
  mat times_laplacian(Pair kind, const mat& F) const;
  // F√H, which is as cheap where labels alone imply the pairs.
  bool has_root() const { return similar_.cliques.size() == 1; }
  mat times_root(Pair kind, mat F) const;
  // The mean of (fᵢ − fⱼ)(fᵢ − fⱼ)ᵀ over the pairs.
  mat covariance(Pair kind, const mat& F) const;

 private:
  // All pairs within each group, added or taken away.
  struct Cliques {
    Classes groups;
    double sign;
  };
  struct Sum {
    std::vector<Cliques> cliques;
    Graph listed;
  };
  const Sum& of(Pair kind) const { return kind == Pair::similar ? similar_ : dissimilar_; }

  Sum similar_, dissimilar_;
};

// "ridgePenalty" if it was given, and otherwise "regularization" times the dissimilar pairs' mean squared distance,
// over the number of samples.
double pair_ridge(const Arguments& in, double dissimilar_trace, uword samples);

}  // namespace subspace
