// The subspace kernel that depends most on the labels: maximise tr(QᵀG·LLᵀ·GQ). For one kernel that is a closed form.
// For several, the steps find their weights first.
#include "core/operations.hpp"
#include "methods/svm/filtered_kernel.hpp"
#include "methods/svm/mix_weights.hpp"

namespace subspace {
namespace {

class HsicSubspaceKernel final : public Solver {
 public:
  explicit HsicSubspaceKernel(const Arguments& in)
      : mix(in),
        L(label_factor(in, Classes(in.indices("labels")))),
        rho(in.number("regularization")),
        uncorrelated(in.flag("uncorrelated")),
        limit(in.count_or("nComponents", L.n_cols)) {
    if (mix.count() > 1) newton.emplace(mix, L, rho, mix.equal_weights());
  }

  bool is_done() const override { return !newton; }

  Step step() override { return newton->step(); }

  void finish(Results& out) override {
    const vec weights = newton ? newton->weights() : mix.equal_weights();
    newton.reset();
    const FilteredKernel F(mix, weights, rho, uncorrelated);
    mix.write(out, weights, F.coefficients(F.leading(F.directions(L), limit).Z));
  }

 private:
  const KernelMix mix;
  const mat L;
  const double rho;
  const bool uncorrelated;
  const uword limit;
  std::optional<MixWeights> newton;
};

}  // namespace

SUBSPACE_SOLVER(HsicSubspaceKernel);

}  // namespace subspace
