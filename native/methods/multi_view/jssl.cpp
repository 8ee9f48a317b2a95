// Joint similar and specific learning: a fit only factors each view's Gram matrix, and queries are coded against it.
#include "core/operations.hpp"
#include "linalg/vectors.hpp"
#include "methods/multi_view/jssl_codes.hpp"
#include "statistics/classes.hpp"
#include "statistics/reduction.hpp"
#include "statistics/views.hpp"

namespace subspace {
namespace {

// Beside a larger eigenvalue, the first penalties of the schedule are lost to rounding.
constexpr double kLargestScheduledEigenvalue = 1e12;

mat coding_view(const mat& X, arma::span features, const Arguments& in) {
  mat view = X.rows(features);
  if (in.flag("normalize")) normalize_columns(view);
  return view;
}

struct CodedQueries {
  // Reads a fitted model, and the queries "X".
  explicit CodedQueries(const Arguments& in)
      : problem{{}, in.number("similarity"), in.number("sparsityPenalty"), in.number("specificRatio")} {
    const mat &X = in.matrix("X"), &atoms = in.matrix("atoms"), &factors = in.matrix("factors");
    const vec& ranks = in.vector("ranks");
    uword first = 0;
    for (const arma::span features : view_spans(in)) {
      const auto rank = static_cast<uword>(ranks(B.size()));
      problem.factors.emplace_back(factors.cols(first, first + rank - 1));
      first += rank;
      const mat Y = coding_view(X, features, in), D = atoms.rows(features);
      B.emplace_back(D.t() * Y);
      energies.emplace_back(squared_column_norms(Y));
    }
    codes = in.text("solver") == "alm" ? code_by_schedule(problem, B, in.count("maxIter"), in.count("innerIter"))
                                       : code_exactly(problem, B, in.count("maxIter"), in.number("tol"));
  }

  CodingProblem problem;
  PerView B, energies;  // Dᵀy and ‖y‖²
  JointCodes codes;
};

}  // namespace

SUBSPACE_OPERATION(jsslFit)(const Arguments& in, Results& out) {
  mat atoms = in.matrix("X"), factors;
  const std::vector<arma::span> views = view_spans(in);
  vec ranks(views.size());
  for (uword k = 0; k < ranks.n_elem; ++k) {
    mat D = coding_view(atoms, views[k], in);
    atoms.rows(views[k]) = D;
    const SampleSpan span(std::move(D), kScatterCutoff);
    if (span.rank() == 0 || !std::isnormal(span.scatter()[0])) {
      reject_data("View " + std::to_string(k) + " is all zero, or too small to square. Leave it out, or rescale it.");
    }
    if (in.text("solver") == "alm" && span.scatter()[0] > kLargestScheduledEigenvalue) {
      reject_data("The values of view " + std::to_string(k) + " are too large. Scale them down, or set normalize.");
    }
    ranks[k] = span.rank();
    factors = arma::join_rows(factors, mat(span.coordinates().t()));
  }
  out.matrix("atoms", atoms);
  out.matrix("factors", factors);
  out.vector("ranks", ranks);
}

SUBSPACE_OPERATION(jsslEncode)(const Arguments& in, Results& out) {
  const CodedQueries queries(in);
  mat similar, specific;
  for (size_t k = 0; k < queries.B.size(); ++k) {
    similar = arma::join_cols(similar, queries.codes.similar[k]);
    specific = arma::join_cols(specific, queries.codes.specific[k]);
  }
  out.matrix("similar", similar);
  out.matrix("specific", specific);
}

// For the part a of a code that lies in one class, ‖y − Da‖² = ‖y‖² + aᵀ(Ga − 2b), which needs no features.
SUBSPACE_OPERATION(jsslResiduals)(const Arguments& in, Results& out) {
  const CodedQueries queries(in);
  const Classes classes(in.indices("rowClasses"));
  const vec& weights = in.vector("viewWeights");
  mat residuals(classes.count(), queries.B[0].n_cols, arma::fill::zeros);
  for (uword k = 0; k < queries.B.size(); ++k) {
    const mat codes = queries.codes.similar[k] + queries.codes.specific[k];
    for (uword label = 0; label < classes.count(); ++label) {
      const uvec& members = classes.members(label);
      const mat A = codes.rows(members), B = queries.B[k].rows(members);
      mat GA;
      FactoredGram(queries.problem.factors[k].rows(members), A.n_cols).multiply(A, GA);
      for (uword i = 0; i < A.n_cols; ++i) {
        const double change = dot(A.colptr(i), GA.colptr(i), A.n_rows) - 2 * dot(A.colptr(i), B.colptr(i), A.n_rows);
        residuals.at(label, i) += weights(k) * std::max(queries.energies[k][i] + change, 0.0);
      }
    }
  }
  out.matrix("residuals", residuals);
}

}  // namespace subspace
