// The dual of a two-class support vector machine with a bias, in the signed multipliers a = α∘y:
//
//   maximise yᵀa − ½aᵀKa   subject to   Σa = 0,   0 ≤ yᵢaᵢ ≤ the cost of yᵢ's side
//
// The machine's output for a sample x is aᵀk(x) + bias.
#pragma once

#include "methods/svm/gram_columns.hpp"

namespace subspace {

// Sequential minimal optimisation, with second-order selection of the pair (Fan, Chen and Lin, 2005) and shrinking.
// On an indefinite kernel it ends at a stationary point.
class Smo {
 public:
  struct Costs {
    double positive, negative;
  };

  // K must outlive the solver. `signs` is y, and has both +1 and −1. A `start` is a feasible a, such as the answer
  // under another kernel.
  Smo(GramColumns& K, vec signs, Costs costs, double tolerance, const vec& start = {});

  // Makes at most `limit` moves, and returns how many it made. Another call goes on from there.
  uword run(uword limit);
  // Whether no pair violates the optimality conditions by more than the tolerance. An overflow also ends the work,
  // and shows in the objective.
  bool is_done() const { return violation() <= tolerance || !std::isfinite(violation()); }

  const vec& multipliers() const { return a; }
  double bias() const;
  double objective() const;

 private:
  double violation() const { return highest - lowest; }
  void set(uword i, double value);
  template <typename Gradient>
  void scan(Gradient gradient_of);
  void rescan();

  uword best_partner();
  void move_pair(uword i, uword j);
  void spend_on_newton_steps();
  bool newton_step(const std::vector<uword>& free);

  void shrink();
  void restore();

  GramColumns& K;
  const vec y;
  const double tolerance;
  const double least_curvature;  // stands in where the kernel has none, or a negative one
  vec lower, upper;              // the bounds of a
  vec a;
  vec g;  // the gradient y − Ka, current only for the active samples

  // 0 where a multiplier can move that way and ∞ where it cannot, which keeps branches out of the scans.
  vec rise_barrier, fall_barrier;
  uword top = 0;               // of those that can rise, the one with the highest gradient
  double highest = 0;          // that gradient
  double lowest = 0;           // the lowest gradient among those that can fall
  std::vector<uword> active;   // the samples that shrinking has left
  vec restored_a, restored_g;  // as they were when every sample was last active
  double newton_allowance = 0;
};

}  // namespace subspace
