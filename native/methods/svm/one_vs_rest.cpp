#include "methods/svm/one_vs_rest.hpp"

#include "methods/svm/smo.hpp"

namespace subspace {

OneVsRest train_one_vs_rest(const mat& gram, const Classes& classes, double cost, const mat& start) {
  // Tight, because callers take the rank of the weights and compare objectives that are close.
  constexpr double kTolerance = 1e-9;
  const uword n = gram.n_cols, c = classes.count(), move_limit = 100 * n + 100'000;
  GramColumns K(gram);
  OneVsRest machines{mat(n, c), vec(c)};
  for (uword label = 0; label < c; ++label) {
    vec signs(n), guess;
    for (uword i = 0; i < n; ++i) signs[i] = classes.of(i) == label ? 1 : -1;
    if (c == 2 && label == 1) {  // the mirror image of the first
      guess = machines.A.col(0);
      guess *= -1;
    } else if (!start.is_empty()) {
      guess = start.col(label);
    }
    Smo smo(K, std::move(signs), {cost, cost}, kTolerance, guess);
    smo.run(move_limit);
    machines.A.col(label) = smo.multipliers();
    machines.biases[label] = smo.bias();
    machines.objective += smo.objective();
    machines.converged &= smo.is_done();
  }
  return machines;
}

}  // namespace subspace
