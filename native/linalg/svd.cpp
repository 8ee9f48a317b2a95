#include "linalg/svd.hpp"

#include "linalg/eigen.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

enum class SvdDriver { divide_and_conquer, qr_iteration };

// Takes A by value, since LAPACK destroys it and a second attempt needs the original.
bool try_svd(mat A, SvdDriver driver, Svd& result) {
  char thin = 'S';
  int rows = rows_of(A), cols = cols_of(A), rank = std::min(rows, cols), info = 0;
  result.U.set_size(rows, rank);
  result.values.set_size(rank);
  mat Vt(rank, cols, arma::fill::none);
  std::vector<int> integer_work(8 * static_cast<size_t>(rank));
  with_workspace([&](double* work, int* size) {
    if (driver == SvdDriver::divide_and_conquer) {
      arma::lapack::gesdd(&thin, &rows, &cols, A.memptr(), &rows, result.values.memptr(), result.U.memptr(), &rows,
                          Vt.memptr(), &rank, work, size, integer_work.data(), &info);
    } else {
      arma::lapack::gesvd(&thin, &thin, &rows, &cols, A.memptr(), &rows, result.values.memptr(), result.U.memptr(),
                          &rows, Vt.memptr(), &rank, work, size, &info);
    }
  });
  result.V = Vt.t();
  return info == 0 && result.U.is_finite() && result.V.is_finite();
}

}  // namespace

Svd thin_svd(const mat& A) {
  if (A.is_empty()) return {mat(A.n_rows, 0), vec(), mat(A.n_cols, 0)};
  require_finite(A);
  Svd result;
  if (!try_svd(A, SvdDriver::divide_and_conquer, result) && !try_svd(A, SvdDriver::qr_iteration, result)) {
    fail_numerically("The singular value decomposition did not converge.");
  }
  result.V.each_row() %= fix_signs(result.U);
  return result;
}

mat polar(const mat& A) {
  // A·(AᵀA)^(−½) is several times faster, and loses about ε times the condition number of AᵀA.
  Eigen gram = eigen(is_wide(A) ? column_gram(A) : row_gram(A));
  if (!gram.values.is_empty() && gram.values.back() > std::max(1e-3 * gram.values.front(), 1e-200)) {
    gram.vectors.each_row() /= arma::sqrt(arma::sqrt(gram.values)).t();
    return is_wide(A) ? mat(A * row_gram(gram.vectors)) : mat(row_gram(gram.vectors) * A);
  }
  const Svd parts = thin_svd(A);
  return parts.U * parts.V.t();
}

}  // namespace subspace
