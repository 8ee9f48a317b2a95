#include "linalg/lasso.hpp"

#include "core/error.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

constexpr uword kLargestLassoGram = 4096;

[[noreturn]] void fail_to_code() {
  fail_numerically("A sparse code did not settle: the rows are too nearly dependent. Raise sparsity, or centre them.");
}

}  // namespace

Lasso::Lasso(const mat& D, uword signals) : D_(D) {
  if (D.n_cols <= kLargestLassoGram && signals > D.n_cols / 256) column_gram(D, gram_);
}

vec Lasso::code(const vec& correlations, double penalty) {
  const uword n = D_.n_cols;
  terms_.clear();
  vec left;  // the correlations with the residual
  double slack = 0;
  for (uword round = 0;; ++round) {
    left = correlations;
    for (const Term& term : terms_) subtract_multiple(left.memptr(), term.value, term.overlaps.memptr(), n);
    for (const Term& term : terms_) left[term.atom] = 0;
    const double* worst =
        std::max_element(left.begin(), left.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
    if (round == 0) slack = 1e-11 * std::abs(*worst);
    const double excess = std::abs(*worst) - penalty;
    if (excess <= slack) break;
    if (round > 100 * (std::min(n, D_.n_rows) + 10)) fail_to_code();
    enter(worst - left.begin(), std::copysign(1.0, *worst), excess);
  }
  vec coefficients(n, arma::fill::zeros);
  for (const Term& term : terms_) coefficients[term.atom] = term.value;
  return coefficients;
}

// The least-squares coefficients of a new atom over the terms. It also sets the new term's column of the factor.
vec Lasso::express(Term& term) const {
  const uword count = terms_.size();
  vec& column = term.factor;
  column.set_size(count + 1);
  for (uword t = 0; t < count; ++t) {
    const vec& earlier = terms_[t].factor;
    column[t] = (term.overlaps[terms_[t].atom] - dot(earlier.memptr(), column.memptr(), t)) / earlier[t];
  }
  // An atom in the span of the terms gets a tiny pivot, and so a step long enough to push one of them out.
  const double energy = term.overlaps[term.atom];
  column[count] = std::sqrt(std::max(energy - dot(column.memptr(), column.memptr(), count), 1e-15 * energy));

  vec weights(column.memptr(), count);
  for (uword t = count; t-- > 0;) {
    weights[t] /= terms_[t].factor[t];
    subtract_multiple(weights.memptr(), weights[t], terms_[t].factor.memptr(), t);
  }
  return weights;
}

// Raises the atom's coefficient until its excess is gone, while the others give way so that their correlations stay.
void Lasso::enter(uword atom, double sign, double excess) {
  Term entering{atom, sign, 0, {}, {}};
  if (gram_.is_empty()) {
    entering.overlaps = D_.t() * D_.unsafe_col(atom);
  } else {
    entering.overlaps = gram_.col(atom);
  }
  for (;;) {
    const uword count = terms_.size();
    const vec weights = express(entering);
    const double curvature = square(entering.factor[count]);
    double stride = excess / curvature;
    uword leaving = count;
    for (uword t = 0; t < count; ++t) {
      const double size = terms_[t].sign * terms_[t].value, fall = terms_[t].sign * sign * weights[t];
      if (fall <= 0 || size >= stride * fall) continue;
      stride = size / fall;
      leaving = t;
    }
    if (!std::isfinite(stride)) fail_to_code();
    for (uword t = 0; t < count; ++t) terms_[t].value -= stride * sign * weights[t];
    entering.value += stride * sign;
    if (leaving == count) break;
    excess -= stride * curvature;
    leave(leaving);
  }
  terms_.push_back(std::move(entering));
}

// Without that column the later ones reach below the diagonal, which plane rotations mend.
void Lasso::leave(uword position) {
  terms_.erase(terms_.begin() + position);
  for (uword t = position; t < terms_.size(); ++t) {
    const vec& pivot = terms_[t].factor;
    const double length = std::sqrt(square(pivot[t]) + square(pivot[t + 1]));
    const double cosine = pivot[t] / length, sine = pivot[t + 1] / length;
    for (uword later = t; later < terms_.size(); ++later) {
      vec& column = terms_[later].factor;
      const double upper = column[t], lower = column[t + 1];
      column[t] = cosine * upper + sine * lower;
      column[t + 1] = cosine * lower - sine * upper;
    }
  }
}

}  // namespace subspace
