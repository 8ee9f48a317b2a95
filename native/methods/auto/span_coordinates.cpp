// Coordinates in the span of the training samples, from inner products alone. Those are taken about the mean, which
// keeps the digits that an offset would take, so the span is that of the centred samples and the origin.
#include "core/error.hpp"
#include "core/operations.hpp"
#include "linalg/eigen.hpp"
#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

// Each sample's products with the n training samples, and under them its product with the origin.
mat with_last_row(const mat& products, const double* last) {
  mat joined(products.n_rows + 1, products.n_cols);
  for (uword i = 0; i < products.n_cols; ++i) {
    *std::copy_n(products.colptr(i), products.n_rows, joined.colptr(i)) = last[i];
  }
  return joined;
}

}  // namespace

SUBSPACE_OPERATION(spanBasis)(const Arguments& in, Results& out) {
  const mat& gram = in.matrix("gram");
  const vec& with_origin = in.vector("withOrigin");
  const uword n = gram.n_rows;
  const double scatter = arma::trace(gram), origin_length = with_origin[with_origin.n_elem - 1];
  require_finite(with_origin);
  require_finite(gram);
  if (scatter == 0) reject_data("The rows are all the same, so they span nothing.");

  // A far origin would drown the small directions, so it is brought as near as the samples are.
  const double nearer = origin_length > scatter / n ? std::sqrt(scatter / n / origin_length) : 1;
  vec of_origin = with_origin.head(n + 1);
  of_origin[n] = origin_length;
  mat whole(n + 1, n + 1, arma::fill::zeros);
  for (uword i = 0; i < n; ++i) *std::copy_n(gram.colptr(i), n, whole.colptr(i)) = nearer * of_origin[i];
  whole.at(n, n) = nearer * nearer * origin_length;
  mirror_lower(whole);

  Eigen span = positive_eigen(std::move(whole), 1e-11);
  for (uword k = 0; k < span.values.n_elem; ++k) {
    span.vectors.at(n, k) *= nearer;
    span.vectors.col(k) /= std::sqrt(span.values[k]);
  }
  out.matrix("basis", span.vectors);
  out.vector("origin", span.vectors.t() * of_origin);
}

// The last coordinate is the distance from the span, so that distances to the training samples are kept too.
SUBSPACE_OPERATION(spanCoordinates)(const Arguments& in, Results& out) {
  const vec& lengths = in.vector("lengths");
  mat Z = in.matrix("basis").t() * with_last_row(in.matrix("products"), in.vector("withOrigin").memptr());
  vec distances = lengths - squared_column_norms(Z);
  const double rounding = 1e-9 * in.number("scatter");
  for (double& distance : distances) distance = distance <= rounding ? 0 : std::sqrt(distance);
  Z.each_col() -= in.vector("origin");
  out.matrix("Z", with_last_row(Z, distances.memptr()));
}

}  // namespace subspace
