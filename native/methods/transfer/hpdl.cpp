// An analysis dictionary P and a synthesis dictionary D for each class. With X its samples and X̄ all others, minimise
//   ‖X − DA‖² + α‖A(I − Ω)‖² + (β/f)‖1ᵀA‖² + η‖PᵀX − A‖² + δ‖PᵀX̄‖² + ξ‖P‖²   over f atoms in the unit ball.
#include "core/operations.hpp"
#include "linalg/exponential.hpp"
#include "linalg/products.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/sylvester.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/distances.hpp"
#include "proximal/atoms.hpp"
#include "statistics/classes.hpp"

namespace subspace {
namespace {

// I − Ω, where Ω holds heat weights that sum to 2.
mat contrast_with_similar(const mat& X, double width) {
  mat omega(1, 1, arma::fill::zeros);
  if (X.n_cols > 1) {
    squared_distances(X, omega);
    // Measured from the closest pair, the weights cannot all underflow.
    omega.diag() += omega.max();
    omega -= omega.min();
    decay(omega, 1 / width);
    omega.diag().zeros();
    omega *= -2 / arma::accu(omega);
  }
  omega.diag() += 1;
  return omega;
}

// One class. Its atoms never leave the span of its samples, so it works in coordinates of that span.
class DictionaryPair {
 public:
  // `shared` is (δ·(XXᵀ + X̄X̄ᵀ) + ξI)⁻¹X.
  DictionaryPair(const Arguments& in, const mat& samples, mat shared)
      : beta(in.number("labelWeight")), eta(in.number("codingWeight")), span(samples, 1e-12), Z(std::move(shared)) {
    if (span.rank() == 0) reject_data("The rows of one class are all zero, so it can have no atoms. Drop that class.");
    X = span.coordinates();
    start_atoms(std::min(in.count("nAtoms"), span.rank()));
    A = D.t() * X;

    // The class's own samples weigh η in place of δ: a correction of rank m.
    mat correction = samples.t() * Z;
    correction *= eta - in.number("suppressionWeight");
    correction.diag() += 1;
    Cholesky(std::move(correction)).solve_from_right(Z);
    Z *= eta;
    H = samples.t() * Z;

    M = row_gram(contrast_with_similar(samples, in.number("heatWidth")));
    M *= in.number("similarityWeight");
    M.diag() += eta;
    coupling = eigen(M);
    AH = A * H;
  }

  // Returns the objective's relative fall.
  double descend() {
    const double sum_weight = beta / D.n_cols;
    mat overlaps = column_gram(D), pull = D.t() * X;
    overlaps += sum_weight;
    pull += eta * AH;
    A = solve_sylvester(eigen(std::move(overlaps)), coupling, pull);
    sweep_atoms(D, X, A, 1e-300);
    AH = A * H;

    // At the best P, the terms that hold it come to η⟨A, A − AH⟩.
    const std::optional<double> previous = objective;
    const mat sums = arma::sum(A, 0), AM = A * M;
    objective =
        squared_distance(X, D * A) + sum_weight * squared_norm(sums) + arma::dot(A, AM) - eta * arma::dot(A, AH);
    return previous ? relative(*previous - *objective, *previous) : kInfinity;
  }

  uword size() const { return D.n_cols; }
  double last_objective() const { return objective.value_or(0); }
  mat analysis() const { return Z * A.t(); }
  mat synthesis() const { return span.lift(D); }

 private:
  // The leading directions, turned toward the sum of the samples. The sign rule decides for one that is square to it.
  void start_atoms(uword count) {
    D.eye(X.n_rows, count);
    mat directions = span.lift(D);
    const rowvec signs = fix_signs(directions);
    const vec total = arma::sum(X, 1);
    for (uword j = 0; j < count; ++j) {
      const bool decisive = square(total[j]) > 1e-18 * span.total_scatter();
      D.at(j, j) = decisive ? std::copysign(1.0, total[j]) : signs[j];
    }
  }

  double beta, eta;
  SampleSpan span;
  mat X, D, A;     // the samples, the atoms and the codes
  mat Z, H, AH;    // the best P for given codes is ZAᵀ, and it gives the codes AH
  mat M;           // α(I − Ω)² + ηI
  Eigen coupling;  // of M
  std::optional<double> objective;
};

// A step advances every class that has not yet settled.
class Hpdl final : public Solver {
 public:
  explicit Hpdl(const Arguments& in) : tol(in.number("tol")) {
    mat X = in.matrix("X");
    if (in.flag("normalize")) normalize_columns(X);
    features = X.n_rows;
    mat gram = smaller_gram(X), shared = X;
    gram *= in.number("suppressionWeight");
    Cholesky factor;
    factor.factor(gram, in.number("ridgePenalty"));
    is_wide(X) ? factor.solve_from_right(shared) : factor.solve(shared);

    const Classes classes(in.indices("labels"));
    for (uword k = 0; k < classes.count(); ++k) {
      pairs.push_back(
          std::make_unique<DictionaryPair>(in, X.cols(classes.members(k)), shared.cols(classes.members(k))));
    }
    falls.assign(pairs.size(), kInfinity);
  }

  Step step() override {
    Step total{0, 0};
    for (size_t k = 0; k < pairs.size(); ++k) {
      if (falls[k] > tol) falls[k] = pairs[k]->descend();
      total.objective += pairs[k]->last_objective();
      total.change = std::max(total.change, falls[k]);
    }
    return total;
  }

  void finish(Results& out) override {
    uword atoms = 0;
    for (const auto& pair : pairs) atoms += pair->size();
    mat P(features, atoms), D(features, atoms);
    uvec owners(atoms);
    for (uword k = 0, first = 0; k < pairs.size(); first += pairs[k++]->size()) {
      const uword last = first + pairs[k]->size() - 1;
      P.cols(first, last) = pairs[k]->analysis();
      D.cols(first, last) = pairs[k]->synthesis();
      std::fill(owners.begin() + first, owners.begin() + last + 1, k);
    }
    out.matrix("analysis", P);
    out.matrix("synthesis", D);
    out.indices("atomClasses", owners);
  }

 private:
  const double tol;
  uword features;
  std::vector<std::unique_ptr<DictionaryPair>> pairs;
  std::vector<double> falls;
};

}  // namespace

SUBSPACE_SOLVER(Hpdl);

// −‖x − DPᵀx‖² for each class, without forming the reconstructions.
SUBSPACE_OPERATION(hpdlScores)(const Arguments& in, Results& out) {
  mat X = in.matrix("X");
  if (in.flag("normalize")) normalize_columns(X);
  const mat &P = in.matrix("analysis"), &D = in.matrix("synthesis");
  const Classes owners(in.indices("atomClasses"));
  const vec energies = squared_column_norms(X);
  // A row for each sample, so that a class is a set of columns.
  const mat all_codes = X.t() * P, all_products = X.t() * D;
  mat scores(owners.count(), X.n_cols);
  for (uword k = 0; k < owners.count(); ++k) {
    const uvec& atoms = owners.members(k);
    const mat codes = all_codes.cols(atoms), products = all_products.cols(atoms);
    const mat rebuilt = codes * column_gram(D.cols(atoms));
    for (uword i = 0; i < X.n_cols; ++i) {
      double score = -energies[i];
      for (uword j = 0; j < atoms.n_elem; ++j) score += codes.at(i, j) * (2 * products.at(i, j) - rebuilt.at(i, j));
      scores.at(k, i) = score;
    }
  }
  out.matrix("scores", scores);
}

}  // namespace subspace
