// What a fitted HMMF can say: class scores, fused features and new samples. hmmf_classes.hpp has the symbols.
#include "core/operations.hpp"
#include "linalg/vectors.hpp"
#include "statistics/views.hpp"

namespace subspace {
namespace {

// Where one group lies in the fitted state.
struct GroupLayout {
  // Its part of one class's column of stacked vectors, or of flattened matrices.
  vec vector_in(const mat& stacked, uword label) const { return mat(stacked(outputs, arma::span(label))); }
  mat matrix_in(const mat& stacked, uword label) const {
    const mat flat = stacked(entries, arma::span(label));
    return {flat.memptr(), size, size};
  }
  // One view's part of the loadings or gains.
  mat block_in(const mat& padded, arma::span view) const { return padded(view, arma::span(0, size - 1)); }

  uword size;
  arma::span outputs, entries;
  std::vector<arma::span> views;
};

std::vector<GroupLayout> group_layouts(const Arguments& in) {
  std::vector<GroupLayout> groups;
  uword output = 0, entry = 0;
  for (const double size : in.vector("latentSizes")) {
    const auto q = static_cast<uword>(size);
    groups.push_back({q, arma::span(output, output + q - 1), arma::span(entry, entry + q * q - 1), {}});
    output += q;
    entry += q * q;
  }
  const uvec& group_of = in.indices("groupOfView");
  uword view = 0;
  for (const arma::span features : view_spans(in)) groups.at(group_of(view++)).views.push_back(features);
  return groups;
}

// Calls `visit` for each group and class with u and the posterior mean Vu, which have a column for each sample.
void for_each_posterior(const Arguments& in,
                        const std::function<void(const GroupLayout&, uword, const mat&, mat&)>& visit) {
  const mat &gains = in.matrix("gains"), &pulls = in.matrix("pulls"), &posteriors = in.matrix("posteriors");
  mat X = in.matrix("X"), U, means;
  X.each_col() -= in.vector("mean");
  for (const GroupLayout& group : group_layouts(in)) {
    mat evidence(group.size, X.n_cols, arma::fill::zeros);
    for (const arma::span view : group.views) evidence += mat(group.block_in(gains, view).t() * mat(X.rows(view)));
    for (uword p = 0; p < pulls.n_cols; ++p) {
      U = evidence;
      U.each_col() += group.vector_in(pulls, p);
      means = group.matrix_in(posteriors, p) * U;
      visit(group, p, U, means);
    }
  }
}

}  // namespace

SUBSPACE_OPERATION(hmmfScores)(const Arguments& in, Results& out) {
  const vec& offsets = in.vector("offsets");
  mat scores(offsets.n_elem, in.matrix("X").n_cols, arma::fill::zeros);
  scores.each_col() += offsets;
  for_each_posterior(in, [&](const GroupLayout& group, uword p, const mat& U, mat& means) {
    for (uword i = 0; i < U.n_cols; ++i) scores.at(p, i) += dot(U.colptr(i), means.colptr(i), group.size) / 2;
  });
  out.matrix("scores", scores);
}

SUBSPACE_OPERATION(hmmfFuse)(const Arguments& in, Results& out) {
  const mat& probabilities = in.matrix("probabilities");
  mat Z(in.matrix("pulls").n_rows, probabilities.n_cols, arma::fill::zeros);
  for_each_posterior(in, [&](const GroupLayout& group, uword p, const mat& /*U*/, mat& means) {
    for (uword i = 0; i < means.n_cols; ++i) means.col(i) *= probabilities.at(p, i);
    Z.rows(group.outputs) += means;
  });
  out.matrix("Z", Z);
}

// The three "draws" are standard normal, with a column for each sample.
SUBSPACE_OPERATION(hmmfSample)(const Arguments& in, Results& out) {
  const uvec& labels = in.indices("labels");
  const mat &means = in.matrix("classMeans"), &roots = in.matrix("classRoots"), &loadings = in.matrix("loadings");
  const vec deviations = arma::sqrt(in.vector("independentNoise"));
  mat X = in.matrix("independentDraws");
  X.each_col() %= deviations;
  X.each_col() += in.vector("mean");
  for (const GroupLayout& group : group_layouts(in)) {
    mat H = in.matrix("latentDraws").rows(group.outputs);
    for (uword i = 0; i < H.n_cols; ++i) {
      vec h = H.unsafe_col(i);
      const vec deviation = group.matrix_in(roots, labels[i]) * h;
      h = deviation + group.vector_in(means, labels[i]);
    }
    for (const arma::span view : group.views) X.rows(view) += mat(group.block_in(loadings, view) * H);
  }
  if (in.has("correlatedNoise")) {
    const mat &N = in.matrix("correlatedNoise"), &draws = in.matrix("correlatedDraws");
    uword first = 0;
    for (const arma::span view : view_spans(in)) {
      X.rows(view) += mat(mat(N.rows(view)) * mat(draws.rows(first, first + N.n_cols - 1)));
      first += N.n_cols;
    }
  }
  out.matrix("X", X);
}

}  // namespace subspace
