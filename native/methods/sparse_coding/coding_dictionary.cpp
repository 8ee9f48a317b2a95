// A dictionary for sparse codes: minimise ‖X − BH‖² + λ‖H‖₁ over atoms, the columns of B, in the unit ball.
#include "core/operations.hpp"
#include "core/shortcuts.hpp"
#include "linalg/eigen.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "proximal/atoms.hpp"
#include "proximal/shrinkage.hpp"

namespace subspace {
namespace {

class DictionaryLearning final : public Solver {
 public:
  explicit DictionaryLearning(const Arguments& in)
      : X(in.matrix("X")),
        lambda(in.number("sparsityPenalty")),
        B(X.cols(in.indices("firstAtoms"))),
        H(B.n_cols, X.n_cols, arma::fill::zeros) {
    normalize_columns(B);
  }

  Step step() override {
    improve_codes();
    sweep_atoms(B, X, H, 1e-12);
    return {squared_distance(X, B * H) + lambda * arma::accu(arma::abs(H)), kInfinity};
  }

  void finish(Results& out) override { out.matrix("dictionary", B); }

 private:
  static constexpr int kCodingSteps = 30;

  // FISTA from the last codes. A gradient step of length t is H ← (I − tBᵀB)H + tBᵀX.
  void improve_codes() {
    mat contraction = column_gram(B), pull = B.t() * X;
    const double curvature = top_eigen(contraction, 1).values[0];
    if (curvature <= 0)
      reject_data("The rows drawn as the first atoms are all zero. Raise nAtoms, or change the seed.");
    contraction /= -curvature;
    contraction.diag() += 1;
    pull /= curvature;

    ahead = H;
    double pace = 1;
    for (int i = 0; i < kCodingSteps; ++i) {
      next = contraction * ahead;
      shrink_entries(next += pull, lambda / (2 * curvature));
      const double next_pace = (1 + std::sqrt(1 + 4 * square(pace))) / 2, momentum = (pace - 1) / next_pace;
      for (uword k = 0; k < H.n_elem; ++k) ahead[k] = next[k] + momentum * (next[k] - H[k]);
      H.swap(next);
      pace = next_pace;
    }
  }

  const mat X;
  const double lambda;
  mat B, H;         // the atoms and the codes
  mat ahead, next;  // FISTA's extrapolated codes, and the step from them
};

}  // namespace

SUBSPACE_SOLVER(DictionaryLearning);

// With an atom for each sample nothing is left to learn, as no atom codes a sample more cheaply than its own direction.
// Each column of "mixtures", if there are any, makes one more atom out of the samples.
// The "recipes" are the C with dictionary = XC.
SUBSPACE_OPERATION(sampleDictionary)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const mat mixtures = in.has("mixtures") ? in.matrix("mixtures") : mat(X.n_cols, 0);
  mat B = arma::join_rows(X, mat(X * mixtures));
  const vec lengths = column_lengths(B);
  // The recipe of an atom that was almost zero would magnify rounding errors.
  if (kTakesShortcuts && lengths.min() > 1e-2) {
    mat C = arma::join_rows(mat(X.n_cols, X.n_cols, arma::fill::eye), mixtures);
    C.each_row() /= lengths.t();
    out.matrix("recipes", C);
  }
  normalize_columns(B);
  out.matrix("dictionary", B);
}

}  // namespace subspace
