#pragma once

#include "core/call.hpp"

namespace subspace {

// ADMM's penalty μ, which grows after each step. It reads as a double in an update rule.
class Penalty {
 public:
  // From "penalty", "penaltyGrowth" and "maxPenalty" among the arguments. `start` overrides the first.
  explicit Penalty(const Arguments& in) : Penalty(in, in.number("penalty")) {}
  Penalty(const Arguments& in, double start)
      : value_(start), growth_(in.number("penaltyGrowth")), most_(std::max(start, in.number("maxPenalty"))) {}

  operator double() const { return value_; }
  void grow() { value_ = std::min(value_ * growth_, most_); }

 private:
  double value_, growth_, most_;
};

}  // namespace subspace
