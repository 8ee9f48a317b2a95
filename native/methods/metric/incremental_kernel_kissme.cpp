// Kernel KISSME that keeps its Gram matrix K and each kind of pair's dual inverse T, so that a pair can be added in
// O(n²).
#include "core/operations.hpp"
#include "kernel/kernel.hpp"
#include "linalg/vectors.hpp"
#include "methods/metric/kiss.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// Only differences matter, so a linear kernel measures from the first sample, and a large offset costs no digits.
mat from_origin(mat X, const Kernel& kernel, const mat& references) {
  if (kernel.type() == Kernel::Type::linear) X.each_col() -= references.col(0);
  return X;
}

mat kernel_between(const Kernel& kernel, const mat& references, const mat& A, const mat& B) {
  return kernel.between(from_origin(A, kernel, references), from_origin(B, kernel, references));
}

// k(a, a) + k(b, b) − 2k(a, b), with a row for each b.
mat feature_distances(const Kernel& kernel, const mat& references, const mat& A, const mat& B) {
  const auto lengths = [&](const mat& X) {
    vec values(X.n_cols);
    for (uword i = 0; i < X.n_cols; ++i) values[i] = kernel_between(kernel, references, X.col(i), X.col(i))[0];
    return values;
  };
  mat D = -2 * kernel_between(kernel, references, B, A);
  D.each_col() += lengths(B);
  D.each_row() += lengths(A).t();
  return D;
}

}  // namespace

SUBSPACE_OPERATION(startKissme)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  Kernel kernel(in);
  const mat K = kernel.type() == Kernel::Type::linear ? kernel.fit(from_origin(X, kernel, X)) : kernel.fit(X);
  const Pairs pairs(in, X.n_cols);
  const bool ridges_given = in.has("mustLinkRidge") && in.has("cannotLinkRidge");
  if (!ridges_given) pairs.require_both_kinds();
  const double ridge_for_mean = ridges_given ? 0 : in.number("regularization") * dissimilar_spread(K, pairs) / X.n_cols;
  for (const Pair kind : {Pair::similar, Pair::dissimilar}) {
    const std::string name = kind == Pair::similar ? "mustLink" : "cannotLink";
    const double ridge = in.number_or(name + "Ridge", ridge_for_mean * pairs.count(kind));
    out.number(name + "Ridge", ridge);
    out.number(name + "Count", pairs.count(kind));
    out.matrix(name + "Inverse", dual_inverse(K, pairs, kind, ridge));
  }
  out.number("gamma", kernel.gamma());
  out.matrix("gram", K);
}

SUBSPACE_OPERATION(addKissmeSamples)(const Arguments& in, Results& out) {
  const Kernel kernel(in);
  const mat& references = in.matrix("references");
  const mat all = arma::join_rows(references, in.matrix("X"));
  mat K = arma::resize(in.matrix("gram"), all.n_cols, all.n_cols);
  K.tail_rows(all.n_cols - references.n_cols) = kernel_between(kernel, references, all, in.matrix("X")).t();
  mirror_lower(K);
  out.matrix("references", all);
  out.matrix("gram", K);
  for (const char* name : {"mustLinkInverse", "cannotLinkInverse"}) {
    out.matrix(name, arma::resize(in.matrix(name), all.n_cols, all.n_cols));
  }
}

// H gains (eᵢ − eⱼ)(eᵢ − eⱼ)ᵀ for each pair, so T gains one term too, by the Sherman–Morrison formula.
SUBSPACE_OPERATION(addKissmePairs)(const Arguments& in, Results& out) {
  const mat& K = in.matrix("gram");
  const uvec& ends = in.indices("ends");
  const double ridge = in.number("ridge");
  out.fill("inverse", K.n_rows, K.n_cols, [&](mat& T) {
    T = in.matrix("inverse");
    for (uword k = 0; k + 1 < ends.n_elem; k += 2) {
      const vec g = (K.col(ends[k]) - K.col(ends[k + 1])) / ridge;
      vec u = -(T * g);
      u[ends[k]] += 1;
      u[ends[k + 1]] -= 1;
      const double divisor = 1 + arma::dot(g, u);
      for (uword j = 0; j < T.n_cols; ++j) T.unsafe_col(j) += u * (u[j] / divisor);
    }
  });
}

// plainWeight·‖φ(a) − φ(b)‖² + δᵀ(cannotLinkWeight·T₀ − mustLinkWeight·T₁)δ, where δ = k(a) − k(b)
SUBSPACE_OPERATION(kissmeDistances)(const Arguments& in, Results& out) {
  const Kernel kernel(in);
  const mat &A = in.matrix("A"), &B = in.matrix("B");
  const mat& references = in.matrix(in.has("references") ? "references" : "gram");
  const mat C = in.number("cannotLinkWeight") * in.matrix("cannotLinkInverse") -
                in.number("mustLinkWeight") * in.matrix("mustLinkInverse");
  // A common shift leaves δ alone, and makes the terms that must cancel small.
  const vec shift = mean_sample(in.matrix("gram"));
  const mat Ka = kernel_between(kernel, references, references, A).each_col() - shift;
  const mat Kb = kernel_between(kernel, references, references, B).each_col() - shift;
  const mat CKa = C * Ka, CKb = C * Kb;
  mat D = -2 * Kb.t() * CKa;
  for (uword j = 0; j < D.n_rows; ++j) D.row(j) += dot(Kb.colptr(j), CKb.colptr(j), C.n_rows);
  for (uword i = 0; i < D.n_cols; ++i) D.col(i) += dot(Ka.colptr(i), CKa.colptr(i), C.n_rows);
  if (const double weight = in.number("plainWeight"); weight != 0)
    D += weight * feature_distances(kernel, references, A, B);
  if (in.flag("same")) D.diag().zeros();
  out.matrix("distances", D);
}

}  // namespace subspace
