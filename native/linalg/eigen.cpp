#include "linalg/eigen.hpp"

#include "core/memo.hpp"
#include "core/shortcuts.hpp"
#include "linalg/krylov.hpp"
#include "linalg/qr.hpp"
#include "linalg/tridiagonal.hpp"
#include "linalg/tridiagonal_eigen.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

Eigen top_gram_eigen(mat A, uword count) {
  if (Eigen pairs; kTakesShortcuts && try_few_eigenpairs(A, count, pairs)) return pairs;
  return top_eigen(std::move(A), count);
}

Eigen remembered_top_eigen(const mat& A, uword count) {
  const mat limit{static_cast<double>(std::min(count, A.n_rows))};
  const mat packed = remembered(Memo::eigenpairs, A, limit, [&] {
    const Eigen pairs = top_gram_eigen(A, count);
    return mat(arma::join_cols(pairs.values.t(), pairs.vectors));
  });
  return {packed.row(0).t(), packed.tail_rows(A.n_rows)};
}

}  // namespace

void Eigen::keep_first(uword count) {
  if (count >= values.n_elem) return;
  values.resize(count);
  vectors.resize(vectors.n_rows, count);
}

void Eigen::keep_above(double threshold) { keep_first(arma::accu(values > threshold)); }

Eigen eigen(mat A) { return top_eigen(std::move(A), std::numeric_limits<uword>::max()); }

Eigen top_eigen(mat A, uword count, Floor floor) {
  count = std::min(count, A.n_rows);
  if (count == 0) return {vec(), mat(A.n_rows, 0)};
  const Tridiagonal T(std::move(A));
  Eigen pairs = tridiagonal_eigen(T, count, floor);
  T.rotate(pairs.vectors);
  fix_signs(pairs.vectors);
  return pairs;
}

Eigen positive_eigen(mat A, double cutoff, uword limit) {
  const bool is_worth_keeping = is_remembering() && limit > 0 && A.n_rows > 64;
  Eigen all = is_worth_keeping ? remembered_top_eigen(A, limit) : top_gram_eigen(std::move(A), limit);
  if (!all.values.is_empty()) all.keep_above(cutoff * std::max(all.values[0], 0.0));
  return all;
}

Eigen generalized_eigen(mat A, const Cholesky& B, uword count, Floor floor) {
  B.whiten_both_sides(A);
  Eigen result = top_eigen(std::move(A), count, floor);
  B.unwhiten_directions(result.vectors);
  fix_signs(result.vectors);
  return result;
}

mat extend_by_variance(const mat& basis, const vec& variances, uword count) {
  if (count <= basis.n_cols) return basis;
  const mat rest = complete_basis(basis, basis.n_rows).tail_cols(basis.n_rows - basis.n_cols);
  const Eigen leading = top_eigen(rest.t() * (rest.each_col() % variances), count - basis.n_cols);
  return arma::join_rows(basis, rest * leading.vectors);
}

}  // namespace subspace
