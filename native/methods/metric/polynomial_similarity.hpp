// The similarity s(x, z) = Σ c·[(x − z)ᵀW_M(x − z) + 2xᵀW_B z], summed over blocks of d features with weights c.
// Its symmetric d×d forms lie side by side in one matrix W: W_M and W_B of the first block, then those of the next.
#pragma once

#include "core/call.hpp"

namespace subspace {

inline arma::span form_columns(const mat& W, uword form) {
  return arma::span(form * W.n_rows, (form + 1) * W.n_rows - 1);
}
inline arma::span mahalanobis_columns(const mat& W, uword block) { return form_columns(W, 2 * block); }
inline arma::span bilinear_columns(const mat& W, uword block) { return form_columns(W, 2 * block + 1); }

// A probe's margin is its mean similarity to its own identity's gallery rows, less that to the others. The margins are
// a linear map A of W, which is applied here without forming the d² polynomial features of any pair.
class ProbeMargins {
 public:
  // From "blocks", "blockWeights", "labels", "domains" and "probes". Throws if no probe has a margin.
  explicit ProbeMargins(const Arguments& in);

  uword count() const { return C.n_cols; }
  mat zero_forms() const;

  vec operator()(const mat& W) const;   // A(W)
  mat adjoint(const vec& alpha) const;  // Aᵀ(α)
  mat gram() const;                     // AAᵀ

 private:
  struct Block {
    double c;
    mat P, G, M;  // the probes, the gallery, and GC
  };

  mat C;  // a column for each probe: 1/positives at its positives, and −1/negatives at its negatives
  std::vector<Block> blocks;
};

}  // namespace subspace
