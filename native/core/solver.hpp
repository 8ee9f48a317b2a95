#pragma once

#include "core/call.hpp"

namespace subspace {

struct Step {
  double objective;  // recorded in the model's history
  double change;     // the loop ends once this is at most the tolerance
};

// An iteration that keeps its matrices between steps. The loop itself (stopping, history, progress, abort) is in
// src/core/training.ts. A solver is built from `const Arguments&`.
class Solver {
 public:
  virtual ~Solver() = default;
  // Asked before the first step: whether the start is already the answer.
  virtual bool is_done() const { return false; }
  virtual Step step() = 0;
  // Called once, after any number of steps, none included.
  virtual void finish(Results& out) = 0;
};

// A change measured against a size that may be zero.
inline double relative(double change, double size) { return change == 0 ? 0 : std::abs(change / size); }

}  // namespace subspace
