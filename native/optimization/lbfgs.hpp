// Limited-memory BFGS with a diagonal preconditioner and a backtracking line search.
#pragma once

#include <list>

#include "core/armadillo.hpp"

namespace subspace {

class Differentiable {
 public:
  virtual ~Differentiable() = default;
  // The value at x, with its gradient. Outside the function's domain it is infinite, and the gradient means nothing.
  virtual double evaluate(const vec& x, vec& gradient) = 0;
};

class Lbfgs {
 public:
  // `scales` is a guess at the diagonal of the inverse Hessian. The function must outlive this object.
  Lbfgs(Differentiable& function, vec start, vec scales);

  // Moves downhill, by at most 1 in any variable. Returns false, and stays, if it finds no lower point.
  bool step();

  const vec& point() const { return x_; }
  double value() const { return value_; }

 private:
  struct Secant {
    vec s, y;          // a step, and the change of the gradient over it
    double curvature;  // sᵀy
  };

  vec direction() const;
  void remember(vec s, vec y);

  Differentiable& function_;
  vec x_, scales_, gradient_;
  double value_;
  std::list<Secant> secants_;  // newest first
};

}  // namespace subspace
