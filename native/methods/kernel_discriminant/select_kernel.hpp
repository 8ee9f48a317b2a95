#pragma once

#include "core/solver.hpp"
#include "kernel/feature_space.hpp"
#include "methods/kernel_discriminant/homoscedasticity.hpp"

namespace subspace {

// Maximises the homoscedastic criterion over the width of exp(−‖x − z‖²/σ), unless "kernel" is given, and over the
// number of subclasses in each class, unless "counts" is. A step starts on the next counts, or improves their width.
class KernelSelection : public Solver {
 public:
  explicit KernelSelection(const Arguments& in);

  bool is_done() const final { return is_trial_over() && next_ == candidates_.size(); }
  Step step() final;
  void finish(Results& out) override;

 protected:
  const Classes& classes() const { return classes_; }
  const uvec& line() const { return line_; }
  const Subclasses& subclasses() const { return best_.subclasses; }
  // The centred samples under the chosen kernel. No step may follow.
  FeatureSpace& chosen_space();

 private:
  // One choice of counts, and the state of its width search: BFGS on ln Q over ln σ.
  struct Trial {
    uvec counts;
    Subclasses subclasses;
    double sigma = 0;
    Homoscedasticity Q;
    double curvature = 1;
    uword iterations = 0;
    bool converged = true;
  };

  void measure_distances(const Arguments& in);
  void list_candidates(const Arguments& in);
  void start_trial();
  void improve_width();
  void review_trial();
  bool is_trial_over() const { return trial_.converged || trial_.iterations == max_iterations_; }

  Classes classes_;
  uword max_iterations_;
  double tolerance_;

  std::optional<FeatureSpace> space_;  // there from the start only if the kernel is given
  mat distances_;                      // what it is otherwise built from
  double initial_sigma_ = 0;
  uvec line_;
  mat lined_up_;  // the kernel values or squared distances, in the order of the line

  std::vector<uvec> candidates_;
  size_t next_ = 0;
  uvec limits_;           // the most subclasses that each class may have
  uword next_to_refine_;  // the first class whose count is still to be varied alone
  Trial trial_, best_;
};

}  // namespace subspace
