#include "pairwise/distances.hpp"

#include "core/memo.hpp"
#include "core/operations.hpp"
#include "core/parallel.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// Turns inner products into distances. Where most digits cancel, the pair is measured directly.
void products_to_distances(const mat& A, const vec& a_norms, const mat& B, const vec& b_norms, mat& D) {
  for_each_column(D, [&](uword j) {
    double* column = D.colptr(j);
    for (uword i = 0; i < D.n_rows; ++i) {
      const double lengths = a_norms[i] + b_norms[j];
      const double distance = lengths - 2 * column[i];
      const double *a = A.colptr(i), *b = B.colptr(j);
      column[i] = distance > 1e-5 * lengths ? distance : a == b ? 0 : squared_distance(a, b, A.n_rows);
    }
  });
}

void measure_between(const mat& A, const mat& B, mat& D) {
  const vec origin = mean_sample(A);
  const Shifted a(A, origin), b(B, origin);
  D = a.X.t() * b.X;
  products_to_distances(A, a.norms, B, b.norms, D);
}

void measure_among(const mat& X, mat& D) {
  shifted_gram(X, mean_sample(X), D);
  const vec norms = D.diag();
  require_finite(4 * norms);
  products_to_distances(X, norms, X, norms, D);
}

// Among the samples A if B is empty. Outside a search, D is written in place.
void measure_or_recall(const mat& A, const mat& B, mat& D) {
  const auto measure = [&](mat& target) { B.is_empty() ? measure_among(A, target) : measure_between(A, B, target); };
  if (!is_remembering()) return measure(D);
  D = remembered(Memo::distances, A, B, [&] {
    mat fresh;
    measure(fresh);
    return fresh;
  });
}

}  // namespace

Shifted::Shifted(const mat& samples, const vec& origin) {
  shift(samples, origin, X);
  norms = squared_column_norms(X);
  require_finite(4 * norms);  // no distance is larger than this
}

void squared_distances(const mat& A, const mat& B, mat& D) {
  if (B.n_cols <= kFewQueries) {
    D.set_size(A.n_cols, B.n_cols);
    for_each_column(A, [&](uword i) {
      for (uword j = 0; j < B.n_cols; ++j) D.at(i, j) = squared_distance(A.colptr(i), B.colptr(j), A.n_rows);
    });
    return require_finite(D);
  }
  measure_or_recall(A, B, D);
}

void squared_distances(const mat& X, mat& D) { measure_or_recall(X, {}, D); }

SUBSPACE_OPERATION(distances)(const Arguments& in, Results& out) {
  const mat& A = in.matrix("A");
  const bool has_other = in.has("B");
  const mat& B = has_other ? in.matrix("B") : A;
  out.fill("distances", B.n_cols, A.n_cols, [&](mat& D) {
    has_other ? squared_distances(B, A, D) : squared_distances(A, D);
    if (!in.flag("squared")) D = arma::sqrt(D);
  });
}

}  // namespace subspace
