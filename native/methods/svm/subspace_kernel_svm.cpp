// The subspace kernel under which one-vs-rest SVMs have the least summed objective J. With several kernels, the first
// steps find their weights, with the subspace unrestricted; the later ones turn the subspace.
#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "methods/svm/filtered_kernel.hpp"
#include "methods/svm/mix_weights.hpp"
#include "methods/svm/one_vs_rest.hpp"

namespace subspace {
namespace {

class SubspaceKernelSvm final : public Solver {
 public:
  explicit SubspaceKernelSvm(const Arguments& in)
      : mix(in),
        classes(in.indices("labels")),
        L(label_factor(in, classes)),
        rho(in.number("regularization")),
        tolerance(in.number("tol")),
        uncorrelated(in.flag("uncorrelated")),
        alternating(in.text("solver") == "alternating"),
        limit(in.count_or("nComponents", classes.count())),
        mu(best_mix_weights(mix, L, rho, mix.equal_weights())),
        F(mix, mu, rho, uncorrelated) {
    const mat gram = F.gram();
    C = in.number("cost") * gram.n_rows / arma::trace(gram);
    if (!in.flag("joint")) {
      adopt(F.leading(F.directions(L), limit));
      return;
    }
    if (mix.count() > 1 || !alternating) svms = train(gram);
    if (mix.count() > 1) {
      stage = Stage::weights;
    } else {
      start_subspace();
    }
  }

  bool is_done() const override { return stage == Stage::done; }

  Step step() override {
    const double before = svms.objective;
    if (stage == Stage::weights) {
      improve_weights();
    } else if (alternating) {
      adopt(F.leading(F.directions(svms.A), limit));
    } else {
      improve_subspace();
    }
    const Step result{svms.objective, relative(before - svms.objective, svms.objective)};
    if (stage != Stage::weights || result.change > tolerance) return result;
    start_subspace();
    return is_done() ? result : Step{result.objective, kInfinity};
  }

  void finish(Results& out) override {
    if (stage == Stage::weights) start_subspace();
    mix.write(out, mu, F.coefficients(U.Z));
    out.matrix("planes", U.features.t() * svms.A);
    out.vector("intercept", svms.biases);
    out.number("objective", svms.objective);
    if (!svms.converged) out.text("warning", "An SVM stopped at its iteration limit. Lower cost.");
  }

 private:
  enum class Stage { weights, subspace, done };

  OneVsRest train(const mat& gram) const { return train_one_vs_rest(gram, classes, C, svms.A); }

  void adopt(Directions subspace) {
    U = std::move(subspace);
    svms = train(row_gram(U.features));
  }

  // J is convex in μ, and falls towards the weights that are best for the present multipliers.
  void improve_weights() {
    const vec direction = best_mix_weights(mix, svms.A, rho, mu) - mu;
    if (direction.max() <= 0) return;
    for (int halvings = 0; halvings < 8; ++halvings) {
      const vec weights = mu + std::ldexp(1.0, -halvings) * direction;
      FilteredKernel kernel(mix, weights, rho, uncorrelated);
      OneVsRest trial = train(kernel.gram());
      if (trial.objective >= svms.objective) continue;
      mu = weights;
      F = std::move(kernel);
      svms = std::move(trial);
      return;
    }
  }

  void start_subspace() {
    stage = Stage::subspace;
    if (alternating) return adopt(F.leading(F.directions(L), limit));
    // A subspace only limits the rank of the SVMs' weights. One that holds the unrestricted weights is optimal.
    const Directions normals = F.directions(svms.A);
    U = F.leading(normals, classes.count());
    if (U.count() > limit) return adopt(F.leading(normals, limit));
    stage = Stage::done;
  }

  // Turns the subspace towards the weights that the multipliers ask for, but only as far as lowers J.
  void improve_subspace() {
    const Directions normals = F.directions(svms.A);
    const double strongest = eigen(normals.Z.t() * normals.features).values[0];
    if (strongest <= 0) return;
    pull *= 2;
    for (int attempt = 0; attempt < 20; ++attempt, pull /= 2) {
      const double share = std::sqrt(pull / strongest);
      const mat Z = share * normals.Z, features = share * normals.features;
      Directions turned = F.leading({arma::join_rows(U.Z, Z), arma::join_rows(U.features, features)}, U.count());
      OneVsRest trial = train(row_gram(turned.features));
      if (trial.objective >= svms.objective) continue;
      U = std::move(turned);
      svms = std::move(trial);
      return;
    }
  }

  const KernelMix mix;
  const Classes classes;
  const mat L;  // the factor of the label kernel
  const double rho, tolerance;
  const bool uncorrelated, alternating;
  const uword limit;  // of the subspace's dimension
  double C;           // the SVMs' cost, fixed under the first weights

  Stage stage = Stage::done;
  vec mu;            // the kernels' weights
  FilteredKernel F;  // under those weights
  Directions U;      // the subspace
  OneVsRest svms;    // trained on U, or while the weights move, on all of F
  double pull = 1;   // the weight of the SVMs' normals against U in the last turn
};

}  // namespace

SUBSPACE_SOLVER(SubspaceKernelSvm);

}  // namespace subspace
