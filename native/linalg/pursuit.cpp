#include "linalg/pursuit.hpp"

#include "core/operations.hpp"

namespace subspace {
namespace {

// A Cholesky factorisation of the Gram matrix that pivots on the atom most correlated with the residual.
class Pursuit {
 public:
  Pursuit(const mat& gram, uword atoms)
      : gram_(gram), L_(gram.n_rows, atoms, arma::fill::none), inverse_lengths_(gram.n_rows, arma::fill::zeros) {
    for (uword j = 0; j < gram.n_rows; ++j) {
      if (gram.at(j, j) > 0) inverse_lengths_[j] = 1 / std::sqrt(gram.at(j, j));
    }
  }

  // `coefficients` arrives as zeros.
  void code(const double* correlations, double* coefficients) {
    correlations_ = vec(correlations, gram_.n_rows);
    support_.clear();
    while (support_.size() < L_.n_cols) {
      if (!add(best_atom(), coefficients)) break;
    }
    // Back-substitution, from the orthonormalised atoms to the atoms themselves.
    for (uword t = support_.size(); t-- > 0;) {
      double& value = coefficients[support_[t]];
      for (uword later = t + 1; later < support_.size(); ++later) {
        value -= L_.at(support_[later], t) * coefficients[support_[later]];
      }
      value /= L_.at(support_[t], t);
    }
  }

 private:
  uword best_atom() const {
    uword best = 0;
    double best_score = 0;
    for (uword j = 0; j < correlations_.n_elem; ++j) {
      const double score = std::abs(correlations_[j]) * inverse_lengths_[j];
      if (score <= best_score) continue;
      best = j;
      best_score = score;
    }
    return best;
  }

  // False if the atom lies in the span of the chosen ones: the best does so only when nothing is left to explain.
  bool add(uword atom, double* coefficients) {
    const uword chosen = support_.size();
    vec overlaps(chosen, arma::fill::none);
    for (uword t = 0; t < chosen; ++t) overlaps[t] = L_.at(atom, t);
    const vec explained = mat(L_.memptr(), L_.n_rows, chosen, false, true) * overlaps;
    const double unexplained = gram_.at(atom, atom) - explained[atom];
    if (unexplained <= 1e-12 * std::abs(gram_.at(atom, atom))) return false;
    const double pivot = std::sqrt(unexplained), coordinate = correlations_[atom] / pivot;
    const double* products = gram_.colptr(atom);
    double* column = L_.colptr(chosen);
#pragma omp simd
    for (size_t j = 0; j < L_.n_rows; ++j) {
      column[j] = (products[j] - explained[j]) * (1 / pivot);
      correlations_[j] -= coordinate * column[j];
    }
    coefficients[atom] = coordinate;
    support_.push_back(atom);
    return true;
  }

  const mat& gram_;
  mat L_;  // column t: every atom's component along the t-th orthonormalised one
  vec inverse_lengths_;
  vec correlations_;  // with the residual
  std::vector<uword> support_;
};

}  // namespace

mat matching_pursuit(const mat& gram, const mat& correlations, uword atoms) {
  mat coefficients(correlations.n_rows, correlations.n_cols, arma::fill::zeros);
  Pursuit pursuit(gram, atoms);
  for (uword i = 0; i < correlations.n_cols; ++i) pursuit.code(correlations.colptr(i), coefficients.colptr(i));
  return coefficients;
}

// For tests: the pursuit on its own.
SUBSPACE_OPERATION(matchingPursuit)(const Arguments& in, Results& out) {
  out.matrix("coefficients", matching_pursuit(in.matrix("gram"), in.matrix("correlations"), in.count("atoms")));
}

}  // namespace subspace
