#include "linalg/eigen.hpp"

#include "core/memo.hpp"
#include "linalg/lapack.hpp"
#include "linalg/qr.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

// From here on dsyevd's workspace of 2n² overflows a 32-bit size.
constexpr uword kLargestEigenOrder = 32766;

// LAPACK's order is ascending.
Eigen descending(vec values, mat vectors) {
  for (uword j = 0; j < values.n_elem / 2; ++j) {
    values.swap_rows(j, values.n_elem - 1 - j);
    vectors.swap_cols(j, values.n_elem - 1 - j);
  }
  fix_signs(vectors);
  return {std::move(values), std::move(vectors)};
}

// Empty if dsyevr gives up, as it can on tightly clustered eigenvalues.
Eigen partial_eigen(mat A, uword count) {
  const int n = rows_of(A), first = n - static_cast<int>(count) + 1, integer_size = 10 * n;
  const double unused = 0;
  int found = 0, info = 0;
  vec values(n, arma::fill::none);
  mat vectors(n, count, arma::fill::none);
  std::vector<int> support(2 * size_t{count}), integer_work(integer_size);
  with_workspace([&](double* work, int* size) {
    dsyevr_("V", "I", "L", &n, A.memptr(), &n, &unused, &unused, &first, &n, &unused, &found, values.memptr(),
            vectors.memptr(), &n, support.data(), work, size, integer_work.data(), &integer_size, &info, 1, 1, 1);
  });
  if (info != 0 || found != static_cast<int>(count)) return {};
  return descending(values.head(count), std::move(vectors));
}

Eigen remembered_top_eigen(const mat& A, uword count) {
  const mat limit{static_cast<double>(std::min(count, A.n_rows))};
  const mat packed = remembered(Memo::eigenpairs, A, limit, [&] {
    const Eigen pairs = top_eigen(A, count);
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

Eigen eigen(mat A) {
  if (A.is_empty()) return {};
  if (A.n_rows > kLargestEigenOrder) throw std::bad_alloc();
  require_finite(A);
  char with_vectors = 'V', lower = 'L';
  int n = rows_of(A), integer_size = 3 + 5 * n, info = 0;
  vec values(n, arma::fill::none);
  std::vector<int> integer_work(integer_size);
  with_workspace([&](double* work, int* size) {
    // dsyevd asks only for its minimum, which leaves the back-transformation of a small matrix unblocked.
    arma::lapack::syevd(&with_vectors, &lower, &n, A.memptr(), &n, values.memptr(), work, size, integer_work.data(),
                        &integer_size, &info);
    if (*size < 0) *work += 64.0 * (n + 65);
  });
  if (info != 0) fail_numerically("The eigendecomposition did not converge.");
  return descending(std::move(values), std::move(A));
}

Eigen top_eigen(mat A, uword count) {
  // Beyond about a sixth of the pairs, divide and conquer on all of them is the faster way.
  if (count > 0 && count <= A.n_rows / 6) {
    require_finite(A);
    Eigen top = partial_eigen(A, count);
    if (!top.values.is_empty()) return top;
  }
  Eigen all = eigen(std::move(A));
  all.keep_first(count);
  return all;
}

Eigen positive_eigen(mat A, double cutoff, uword limit) {
  const bool is_worth_keeping = is_remembering() && limit > 0 && A.n_rows > 64;
  Eigen all = is_worth_keeping ? remembered_top_eigen(A, limit) : top_eigen(std::move(A), limit);
  if (!all.values.is_empty()) all.keep_above(cutoff * std::max(all.values[0], 0.0));
  return all;
}

Eigen generalized_eigen(mat A, const Cholesky& B, uword count) {
  B.whiten(A);
  arma::inplace_trans(A);
  B.whiten(A);
  Eigen result = top_eigen(std::move(A), count);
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
