// SVC: a support vector machine for every pair of classes, and their vote.
#include "core/operations.hpp"
#include "kernel/kernel.hpp"
#include "linalg/lapack.hpp"
#include "methods/svm/smo.hpp"
#include "statistics/classes.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// A step is a fixed number of SMO moves, which may be part of one machine or span many.
class Svc final : public Solver {
 public:
  explicit Svc(const Arguments& in)
      : kernel(in),
        classes(in.indices("labels")),
        costs(in.vector("costs")),
        tolerance(in.number("tol")),
        moves_per_step(in.count("movesPerStep")),
        moves_per_pair(in.count("movesPerPair")),
        X(in.matrix("X")),
        diagonal(X.n_cols),
        alphas(classes.count(), X.n_cols, arma::fill::zeros),
        biases(classes.count(), classes.count(), arma::fill::zeros) {
    // The bias absorbs a shift of the samples, and without the shift an offset would cost the products their digits.
    if (kernel.type() == Kernel::Type::linear) mean = center(X);
    if (in.flag("wholeGram")) {
      gram = kernel.fit(X);
      diagonal = gram.diag();
      X.reset();
    } else {
      kernel.fit_width(X);
      for (uword i = 0; i < X.n_cols; ++i) diagonal[i] = kernel.between(X.unsafe_col(i), X.unsafe_col(i))[0];
    }
    require_finite(4 * diagonal);  // no curvature is larger than this
    open_pair();
  }

  Step step() override {
    for (uword left = moves_per_step; smo && left > 0;) {
      const uword made = smo->run(std::min(left, moves_per_pair - moves));
      left -= made;
      moves += made;
      if (smo->is_done() || moves == moves_per_pair) close_pair();
    }
    return smo ? Step{closed_objective + smo->objective(), kInfinity} : Step{closed_objective, 0};
  }

  void finish(Results& out) override {
    std::vector<uword> support;
    for (uword i = 0; i < alphas.n_cols; ++i) {
      if (std::any_of(alphas.begin_col(i), alphas.end_col(i), [](double alpha) { return alpha > 0; })) {
        alphas.swap_cols(support.size(), i);
        support.push_back(i);
      }
    }
    alphas.resize(alphas.n_rows, support.size());
    out.indices("support", uvec(support));
    out.matrix("multipliers", alphas);
    out.matrix("biases", biases);
    out.number("gamma", kernel.gamma());
    if (!mean.is_empty()) out.vector("mean", mean);
    out.number("unfinished", unfinished);
  }

 private:
  void open_pair() {
    const uvec &positives = classes.members(first), &negatives = classes.members(second);
    members.assign(positives.begin(), positives.end());
    members.insert(members.end(), negatives.begin(), negatives.end());
    vec signs(members.size()), pair_diagonal(members.size());
    pair_X.set_size(X.n_rows, members.size());
    for (uword t = 0; t < members.size(); ++t) {
      signs[t] = t < positives.n_elem ? 1 : -1;
      pair_diagonal[t] = diagonal[members[t]];
      if (gram.is_empty()) std::copy_n(X.colptr(members[t]), X.n_rows, pair_X.colptr(t));
    }
    columns.emplace(std::move(pair_diagonal), [this](uword t) { return pair_column(t); });
    smo.emplace(*columns, std::move(signs), Smo::Costs{costs[first], costs[second]}, tolerance);
    moves = 0;
  }

  mat pair_column(uword t) {
    if (gram.is_empty()) return kernel.between(pair_X, pair_X.unsafe_col(t));
    mat column(members.size(), 1, arma::fill::none);
    for (uword s = 0; s < members.size(); ++s) column[s] = gram.at(members[s], members[t]);
    return column;
  }

  void close_pair() {
    for (uword t = 0; t < members.size(); ++t) {
      const uword rival = classes.of(members[t]) == first ? second : first;
      alphas.at(rival, members[t]) = std::abs(smo->multipliers()[t]);
    }
    biases.at(second, first) = smo->bias();
    closed_objective += smo->objective();
    if (!smo->is_done()) ++unfinished;
    smo.reset();
    if (++second == classes.count()) second = ++first + 1;
    if (second < classes.count()) open_pair();
  }

  Kernel kernel;
  const Classes classes;
  const vec costs;  // of each class
  const double tolerance;
  const uword moves_per_step, moves_per_pair;
  mat X, gram;  // one of the two is empty
  vec mean, diagonal;

  uword first = 0, second = 1;  // the classes of the machine in training, with the signs +1 and −1
  std::vector<uword> members;
  mat pair_X;
  std::optional<GramColumns> columns;
  std::optional<Smo> smo;  // empty once every pair is closed
  uword moves = 0;

  mat alphas;  // c×n: each sample's multiplier in the machine against each other class
  mat biases;  // c×c, below the diagonal
  double closed_objective = 0;
  uword unfinished = 0;
};

// `pulls` (c×c) has in column a and row b the sum of α·k(x) over class a's support vectors against class b.
// Writes a score for each class, and returns the first class with the most votes.
uword hold_vote(const mat& pulls, const mat& biases, double* scores) {
  const uword c = pulls.n_cols;
  std::vector<uword> votes(c);
  std::fill_n(scores, c, 0.0);
  for (uword a = 0; a < c; ++a) {
    for (uword b = a + 1; b < c; ++b) {
      const double output = pulls.at(b, a) - pulls.at(a, b) + biases.at(b, a);
      ++votes[output > 0 ? a : b];
      scores[a] += output;
      scores[b] -= output;
    }
  }
  // Squeezed within ±⅓, the summed outputs order the classes that tie and cannot overturn a vote.
  for (uword a = 0; c > 2 && a < c; ++a) scores[a] = votes[a] + scores[a] / (3 * (std::abs(scores[a]) + 1));
  return std::max_element(votes.begin(), votes.end()) - votes.begin();
}

}  // namespace

SUBSPACE_SOLVER(Svc);

// With a precomputed kernel, X holds only the values against the support vectors.
SUBSPACE_OPERATION(oneVsOneVote)(const Arguments& in, Results& out) {
  const Kernel kernel(in);
  const mat &X = in.matrix("X"), &alphas = in.matrix("multipliers"), &biases = in.matrix("biases");
  const uvec& labels = in.indices("supportLabels");
  const auto shifted = [&](mat samples) {
    if (in.has("mean")) samples.each_col() -= in.vector("mean");
    return samples;
  };
  const mat references = in.has("supportVectors") ? shifted(in.matrix("supportVectors")) : mat();
  const uword c = alphas.n_rows;
  mat scores(c, X.n_cols), pulls(c, c);
  uvec winners(X.n_cols);
  for_each_block(X.n_cols, 256, [&](arma::span samples) {
    const mat K = kernel.between(references, shifted(X.cols(samples)));
    for (uword j = 0; j < K.n_cols; ++j) {
      pulls.zeros();
      for (uword s = 0; s < labels.n_elem; ++s) {
        const double value = K(s, j), *alpha = alphas.colptr(s);
        double* pull = pulls.colptr(labels[s]);
        for (size_t rival = 0; rival < c; ++rival) pull[rival] += value * alpha[rival];
      }
      winners[samples.a + j] = hold_vote(pulls, biases, scores.colptr(samples.a + j));
    }
  });
  out.matrix("scores", scores);
  out.indices("winners", winners);
}

}  // namespace subspace
