// With a σ in the gap above the wanted eigenvalues, Π = ½(I − sign(M − σI)). The sign function is a short sum of
// resolvents, and by the Woodbury identity each resolvent of M needs only an n×n system.
#include "linalg/lowest_subspace.hpp"

#include <optional>

#include "linalg/eigen.hpp"
#include "linalg/lapack.hpp"
#include "linalg/lu.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

struct Gap {
  double middle;
  double margin;  // no eigenvalue of M or of diag(D) is nearer to the middle than this
};

// By Sylvester's law of inertia.
uword count_below(double shift, const vec& D, const mat& R) {
  mat small = R.t() * (R.each_col() / (D - shift));
  small.diag() += 1;
  return arma::accu(D < shift) - arma::accu(eigen(std::move(small)).values < 0);
}

// Empty if the eigenvalues on the two sides are equal to within rounding.
std::optional<Gap> find_gap(const vec& D, const mat& R, uword count) {
  // A positive update of rank n moves each eigenvalue up, past at most n others.
  std::vector<double> sorted(D.begin(), D.end());
  std::sort(sorted.begin(), sorted.end());
  double low = sorted[count - 1] * (1 - 1e-9);
  double high = (count + R.n_cols < D.n_elem ? sorted[count + R.n_cols] : sorted.back() + squared_norm(R)) * (1 + 1e-9);
  while (high - low > 1e-13 * high) {
    // Off centre, so that evenly spaced entries of D are not hit exactly.
    Gap gap{low + 0.4871 * (high - low), 0};
    const uword below = count_below(gap.middle, D, R);
    if (below == count) {
      const auto is_clear = [&] {
        return count_below(gap.middle - gap.margin, D, R) == count &&
               count_below(gap.middle + gap.margin, D, R) == count;
      };
      for (gap.margin = arma::abs(D - gap.middle).min() / 2; gap.margin > 1e-14 * gap.middle; gap.margin /= 16) {
        if (is_clear()) return gap;
      }
      return std::nullopt;
    }
    (below < count ? low : high) = gap.middle;
  }
  return std::nullopt;
}

struct Pole {
  double height, weight;
};

// sign(x) ≈ Σ weight·x/(x² + height²) to about 1e-13 for near ≤ |x| ≤ far. This is Zolotarev's choice: the midpoint
// rule for (2/π)∫x/(x² + t²)dt after substituting t = near·sc(u), a Jacobi function that is almost sinh for so wide a
// range.
std::vector<Pole> sign_poles(double near, double far) {
  far = std::max(far, 1e7 * near);
  const double ratio = near / far, period = std::log(4 / ratio);
  const int count = static_cast<int>(std::ceil(period / 0.32));
  const double step = period / count;
  const auto lower_half = [=](double u) { return near * std::sinh(u) / (1 - square(ratio) * std::cosh(2 * u) / 8); };
  std::vector<Pole> poles;
  for (int j = 0; j < count; ++j) {
    const double u = (j + 0.5) * step;
    const double t = 2 * u <= period ? lower_half(u) : near * far / lower_half(period - u);
    poles.push_back(
        {t, 2 / arma::datum::pi * step * t * std::sqrt(1 + square(near / t)) * std::sqrt(1 + square(t / far))});
  }
  return poles;
}

// Adds weight·Re(ΔR(I + RᵀΔR)⁻¹RᵀΔ), with Δ = diag(1/(offsets − i·height)), to the summary.
// A complex matrix A + iB is kept as its two parts.
void add_resolvent(const vec& offsets, double height, double weight, const mat& X, const mat& T,
                   ProjectorSummary& sum) {
  const uword n = X.n_cols;
  const vec moduli = arma::square(offsets) + square(height);
  const vec delta_re = offsets / moduli, delta_im = height / moduli;
  const mat P_re = X.t() * (X.each_col() % delta_re), P_im = X.t() * (X.each_col() % delta_im);

  // H = Tᵀ(I + TPTᵀ)⁻¹T, through the real form of the complex system.
  mat C_re = mat(T * P_re) * T.t();
  const mat C_im = mat(T * P_im) * T.t();
  C_re.diag() += 1;
  mat solution = arma::resize(T, 2 * n, n);
  Lu(arma::join_cols(mat(arma::join_rows(C_re, mat(-C_im))), mat(arma::join_rows(C_im, C_re)))).solve(solution);
  const mat H_re = T.t() * mat(solution.head_rows(n)), H_im = T.t() * mat(solution.tail_rows(n));

  const vec form_re = arma::sum(mat(X * H_re) % X, 1), form_im = arma::sum(mat(X * H_im) % X, 1);
  for (uword j = 0; j < X.n_rows; ++j) {
    sum.diagonal[j] += weight * ((square(delta_re[j]) - square(delta_im[j])) * form_re[j] -
                                 2 * delta_re[j] * delta_im[j] * form_im[j]);
  }
  sum.gram += weight * (mat(P_re * H_re - P_im * H_im) * P_re - mat(P_re * H_im + P_im * H_re) * P_im);
}

ProjectorSummary summarize_by_resolvents(vec D, const mat& X, const mat& T, uword count) {
  const mat R = X * T.t();
  std::optional<Gap> gap = find_gap(D, R, count);
  if (!gap) {  // a tie, which goes to the earlier rows
    for (uword j = 0; j < D.n_elem; ++j) D[j] *= 1 + 1e-10 * j;
    gap = find_gap(D, R, count);
  }
  if (!gap) fail_numerically("The features cannot be told apart at these options.");

  // The projector of diag(D) alone is known, which leaves a correction that is small where Π is.
  const vec offsets = D - gap->middle;
  ProjectorSummary sum{arma::conv_to<vec>::from(offsets < 0), {}};
  sum.gram = column_gram(X.each_col() % sum.diagonal);
  for (const auto [height, weight] : sign_poles(gap->margin, arma::abs(offsets).max() + squared_norm(R))) {
    add_resolvent(offsets, height, weight / 2, X, T, sum);
  }
  mirror_lower(sum.gram);
  sum.diagonal.clamp(0, 1);
  return sum;
}

}  // namespace

mat lowest_eigenvectors(const vec& D, const mat& R, uword count) {
  mat M = row_gram(R);
  M.diag() += D;
  M *= -1;
  return top_eigen(std::move(M), count).vectors;
}

ProjectorSummary summarize_lowest_subspace(const vec& D, const mat& X, const mat& T, uword count) {
  if (count == X.n_rows) return {vec(count, arma::fill::ones), column_gram(X)};
  // About 9d³ operations against 70 poles of 8n²d + 35n³: the two meet near here.
  if (X.n_rows > 10 * X.n_cols) return summarize_by_resolvents(D, X, T, count);
  const mat A = lowest_eigenvectors(D, X * T.t(), count);
  return {squared_row_norms(A), column_gram(A.t() * X)};
}

}  // namespace subspace
