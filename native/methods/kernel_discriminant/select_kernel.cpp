#include "methods/kernel_discriminant/select_kernel.hpp"

#include "core/operations.hpp"
#include "pairwise/distances.hpp"
#include "pairwise/gram_distances.hpp"

namespace subspace {

KernelSelection::KernelSelection(const Arguments& in)
    : classes_(in.indices("labels")),
      max_iterations_(in.count("width.maxIter")),
      tolerance_(in.number("width.tol")),
      next_to_refine_(classes_.count()) {
  list_candidates(in);
  if (in.has("kernel.type")) {
    const mat& K = space_.emplace(Kernel(in), in.matrix("X"), Centering::samples).gram();
    line_ = line_up(classes_, distances_from_gram(K));
    if (candidates_.size() > 1) lined_up_ = K.submat(line_, line_);
  } else {
    measure_distances(in);
    line_ = line_up(classes_, distances_);
    lined_up_ = distances_.submat(line_, line_);
  }
  start_trial();
  best_ = trial_;
  review_trial();
}

void KernelSelection::measure_distances(const Arguments& in) {
  const mat& X = in.matrix("X");
  squared_distances(X, distances_);
  const double typical = arma::accu(distances_) / (X.n_cols * (X.n_cols - 1.0));
  if (typical == 0) reject_flat_kernel();
  initial_sigma_ = in.number_or("initialSigma", typical);
  if (!std::isnormal(1 / initial_sigma_) || !std::isfinite(distances_.max() / initial_sigma_)) {
    fail_numerically("The kernel's width is out of range. Scale the data to a moderate size.");
  }
}

void KernelSelection::list_candidates(const Arguments& in) {
  const bool is_fixed = in.has("counts");
  limits_.set_size(classes_.count());
  for (uword label = 0; label < classes_.count(); ++label) {
    const uword size = classes_.members(label).n_elem;
    limits_[label] = is_fixed ? std::min(in.indices("counts")[label], size)
                              : std::clamp<uword>(size / in.count("minSubclassSize"), 1, in.count("maxSubclasses"));
  }
  if (is_fixed) return candidates_.push_back(limits_);
  for (uword shared = 1; shared <= limits_.max(); ++shared) {
    for (uword& count : candidates_.emplace_back(limits_)) count = std::min(count, shared);
  }
  if (in.text("subclassSearch") == "perClass") next_to_refine_ = 0;
}

Step KernelSelection::step() {
  is_trial_over() ? start_trial() : improve_width();
  review_trial();
  return {best_.Q.value(), is_done() ? 0 : kInfinity};
}

void KernelSelection::start_trial() {
  trial_ = {};
  trial_.counts = candidates_[next_++];
  trial_.subclasses = cut_classes(classes_, trial_.counts);
  if (!space_) {
    trial_.sigma = initial_sigma_;
    trial_.Q = score_width(lined_up_, trial_.sigma, trial_.subclasses);
    trial_.converged = std::abs(trial_.Q.slope) <= tolerance_;
  } else if (candidates_.size() > 1) {
    trial_.Q = score_gram(lined_up_, trial_.subclasses);
  }
}

void KernelSelection::improve_width() {
  ++trial_.iterations;
  double stride = std::clamp(trial_.Q.slope / trial_.curvature, -1.0, 1.0);
  for (int attempt = 0; attempt < 20; ++attempt, stride /= 2) {
    const double sigma = trial_.sigma * std::exp(stride);
    const Homoscedasticity Q = score_width(lined_up_, sigma, trial_.subclasses);
    if (!(Q.value() > trial_.Q.value())) continue;
    trial_.curvature = std::max((trial_.Q.slope - Q.slope) / stride, 1e-3);
    trial_.sigma = sigma;
    trial_.Q = Q;
    trial_.converged = std::abs(Q.slope) <= tolerance_;
    return;
  }
  trial_.converged = true;  // rounding hides any further gain
}

// Keeps the best trial so far. When the candidates run out, the next class's other counts become candidates.
void KernelSelection::review_trial() {
  const bool is_leader = std::equal(best_.counts.begin(), best_.counts.end(), trial_.counts.begin());
  if (is_leader || trial_.Q.value() > best_.Q.value()) best_ = trial_;
  for (; is_done() && next_to_refine_ < classes_.count(); ++next_to_refine_) {
    for (uword count = 1; count <= limits_[next_to_refine_]; ++count) {
      if (count != best_.counts[next_to_refine_]) candidates_.emplace_back(best_.counts)[next_to_refine_] = count;
    }
  }
}

FeatureSpace& KernelSelection::chosen_space() {
  lined_up_.reset();
  if (space_) return *space_;
  return space_.emplace(1 / best_.sigma, std::move(distances_), Centering::samples);
}

void KernelSelection::finish(Results& out) {
  out.number("sigma", best_.sigma);
  out.number("similarity", best_.Q.similarity);
  out.number("separation", best_.Q.separation);
  out.number("converged", best_.converged ? 1 : 0);
  out.indices("counts", best_.counts);
}

SUBSPACE_SOLVER(KernelSelection);

}  // namespace subspace
