#include "methods/metric/polynomial_similarity.hpp"

#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

using RowList = std::vector<uword>;

// The rows that each probe is the mean of: one, or all of an identity. Only the first domain probes.
std::vector<RowList> probe_members(const uvec& labels, const uvec& domains, bool by_identity) {
  std::vector<RowList> probes(labels.n_elem);
  for (uword row = 0; row < labels.n_elem; ++row) {
    if (domains.is_empty() || domains[row] == 0) probes[by_identity ? labels[row] : row].push_back(row);
  }
  return probes;
}

// A probe's column of C, which is empty if it lacks a positive or a negative. `itself` is a row that counts as neither.
vec probe_contrast(const uvec& labels, const RowList& gallery, uword identity, uword itself) {
  double positives = 0, negatives = 0;
  for (const uword row : gallery) {
    if (row != itself) ++(labels[row] == identity ? positives : negatives);
  }
  if (positives == 0 || negatives == 0) return {};
  vec contrast(gallery.size(), arma::fill::zeros);
  for (uword j = 0; j < contrast.n_elem; ++j) {
    if (gallery[j] != itself) contrast[j] = labels[gallery[j]] == identity ? 1 / positives : -1 / negatives;
  }
  return contrast;
}

mat means_of_rows(const mat& Z, const std::vector<RowList>& groups) {
  mat means(Z.n_rows, groups.size(), arma::fill::zeros);
  for (uword j = 0; j < means.n_cols; ++j) {
    for (const uword row : groups[j]) means.col(j) += Z.col(row);
    means.col(j) /= static_cast<double>(groups[j].size());
  }
  return means;
}

// aᵀWb for each column a of A and its counterpart b in B.
vec paired_forms(const mat& A, const mat& W, const mat& B) {
  const mat WB = W * B;
  vec values(A.n_cols, arma::fill::none);
  for (uword j = 0; j < A.n_cols; ++j) values[j] = dot(A.colptr(j), WB.colptr(j), A.n_rows);
  return values;
}

// A·diag(weights)·Bᵀ
mat weighted_outer(mat A, const vec& weights, const mat& B) {
  for (uword j = 0; j < A.n_cols; ++j) A.col(j) *= weights[j];
  return A * B.t();
}

// total += weight·(A ∘ B)
void add_entrywise_product(mat& total, double weight, const mat& A, const mat& B) {
  for (uword i = 0; i < total.n_elem; ++i) total[i] += weight * A[i] * B[i];
}

// W_M, and Δ = W_B − W_M, with which a block's score is xᵀW_M x + zᵀW_M z + 2xᵀΔz.
struct BlockForms {
  BlockForms(const mat& W, uword block)
      : mahalanobis(W(arma::span::all, mahalanobis_columns(W, block))),
        delta(W(arma::span::all, bilinear_columns(W, block))) {
    delta -= mahalanobis;
  }
  mat mahalanobis, delta;
};

}  // namespace

ProbeMargins::ProbeMargins(const Arguments& in) {
  const uvec& labels = in.indices("labels");
  const uvec domains = in.has("domains") ? in.indices("domains") : uvec();
  const bool by_identity = in.text("probes") == "mean";
  RowList gallery;
  for (uword row = 0; row < labels.n_elem; ++row) {
    if (domains.is_empty() || domains[row] != 0) gallery.push_back(row);
  }

  std::vector<RowList> probes;
  std::vector<double> contrasts;
  for (const RowList& members : probe_members(labels, domains, by_identity)) {
    if (members.empty()) continue;
    const vec contrast = probe_contrast(labels, gallery, labels[members[0]], by_identity ? labels.n_elem : members[0]);
    if (contrast.is_empty()) continue;
    probes.push_back(members);
    contrasts.insert(contrasts.end(), contrast.begin(), contrast.end());
  }
  if (probes.empty()) {
    reject_data(domains.is_empty() ? "No two rows share a label, so there is no match to learn from."
                                   : "No row of the first domain has both a match and a mismatch in the other domains. "
                                     "Give identities that several domains see, or leave out domains.");
  }
  C = mat(contrasts.data(), gallery.size(), probes.size());

  const vec& weights = in.vector("blockWeights");
  for (uword b = 0; b < weights.n_elem; ++b) {
    const mat& Z = in.matrix("blocks." + std::to_string(b));
    const mat G = Z.cols(uvec(gallery));
    blocks.push_back({weights[b], means_of_rows(Z, probes), G, G * C});
  }
}

mat ProbeMargins::zero_forms() const {
  const uword d = blocks[0].P.n_rows;
  return mat(d, 2 * d * blocks.size(), arma::fill::zeros);
}

// The term xᵀW_M x drops out, since each column of C sums to zero.
vec ProbeMargins::operator()(const mat& W) const {
  vec margins(C.n_cols, arma::fill::zeros), gallery_terms(C.n_rows, arma::fill::zeros);
  for (uword b = 0; b < blocks.size(); ++b) {
    const auto& [c, P, G, M] = blocks[b];
    const BlockForms forms(W, b);
    gallery_terms += c * paired_forms(G, forms.mahalanobis, G);
    margins += c * paired_forms(P, forms.delta + forms.delta.t(), M);
  }
  margins += C.t() * gallery_terms;
  return margins;
}

mat ProbeMargins::adjoint(const vec& alpha) const {
  const vec gallery_weights = C * alpha;
  mat W = zero_forms();
  for (uword b = 0; b < blocks.size(); ++b) {
    const auto& [c, P, G, M] = blocks[b];
    const mat half = weighted_outer(P, c * alpha, M), R = half + half.t();
    W(arma::span::all, mahalanobis_columns(W, b)) = mat(weighted_outer(G, c * gallery_weights, G) - R);
    W(arma::span::all, bilinear_columns(W, b)) = R;
  }
  return W;
}

mat ProbeMargins::gram() const {
  mat H(C.n_cols, C.n_cols, arma::fill::zeros), squares(C.n_rows, C.n_rows, arma::fill::zeros);
  mat mixed(arma::size(C), arma::fill::zeros);
  for (const auto& [c, P, G, M] : blocks) {
    const mat PM = P.t() * M, GG = column_gram(G);
    add_entrywise_product(H, 4 * c * c, column_gram(P), column_gram(M));
    add_entrywise_product(H, 4 * c * c, PM, PM.t());
    add_entrywise_product(squares, c * c, GG, GG);
    add_entrywise_product(mixed, 2 * c * c, G.t() * P, G.t() * M);
  }
  const mat Q = C.t() * mixed;
  H += C.t() * mat(squares * C);
  H -= mat(Q + Q.t());
  return H;
}

SUBSPACE_OPERATION(polynomialSimilarities)(const Arguments& in, Results& out) {
  const mat& W = in.matrix("forms");
  const vec& weights = in.vector("blockWeights");
  out.fill("S", in.matrix("B.0").n_cols, in.matrix("A.0").n_cols, [&](mat& S) {
    S.zeros();
    vec own_a(S.n_cols, arma::fill::zeros), own_b(S.n_rows, arma::fill::zeros);
    for (uword b = 0; b < weights.n_elem; ++b) {
      const mat &A = in.matrix("A." + std::to_string(b)), &B = in.matrix("B." + std::to_string(b));
      BlockForms forms(W, b);
      own_a += weights[b] * paired_forms(A, forms.mahalanobis, A);
      own_b += weights[b] * paired_forms(B, forms.mahalanobis, B);
      forms.delta *= 2 * weights[b];
      S += B.t() * mat(forms.delta * A);
    }
    for (uword i = 0; i < S.n_cols; ++i) {
      for (uword j = 0; j < S.n_rows; ++j) S.at(j, i) += own_a[i] + own_b[j];
    }
  });
}

}  // namespace subspace
