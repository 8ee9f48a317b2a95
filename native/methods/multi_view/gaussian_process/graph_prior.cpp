#include "linalg/exponential.hpp"
#include "linalg/vectors.hpp"
#include "methods/multi_view/gaussian_process/label_term.hpp"
#include "pairwise/gram_distances.hpp"

namespace subspace {
namespace {

// Adds I − Δ^(−½)·W·Δ^(−½), for heat weights W within the classes and their row sums Δ.
void add_class_laplacian(mat& L, const mat& gram, const Classes& classes) {
  const uword n = gram.n_cols;
  mat W = distances_from_gram(gram);
  decay(W, n * (n - 1.0) / arma::accu(W));
  vec roots(n);
  for (uword j = 0; j < n; ++j) {
    W.at(j, j) = 0;
    double degree = 0;
    for (const uword i : classes.members(classes.of(j))) degree += W.at(i, j);
    if (degree == 0) continue;
    roots[j] = 1 / std::sqrt(degree);
    L.at(j, j) += 1;
  }
  for (uword j = 0; j < n; ++j) {
    for (const uword i : classes.members(classes.of(j))) L.at(i, j) -= roots[i] * W.at(i, j) * roots[j];
  }
}

class GraphPrior final : public LabelTerm {
 public:
  GraphPrior(const ScaledViews& data, const Classes& classes, double beta)
      : weighted_laplacian_(data.samples.n_cols, data.samples.n_cols), curvature_(beta * data.count()) {
    weighted_laplacian_.diag() += 1e-4;
    for (const ScaledView& view : data.views) add_class_laplacian(weighted_laplacian_, view.gram, classes);
    weighted_laplacian_ *= beta;
  }

  double evaluate(const mat& X, mat& dX) override {
    const mat gradient = X * weighted_laplacian_;
    dX += gradient;
    return dot(X.memptr(), gradient.memptr(), X.n_elem) / 2;
  }

  double curvature() const override { return curvature_; }

 private:
  mat weighted_laplacian_;
  double curvature_;
};

}  // namespace

std::unique_ptr<LabelTerm> graph_prior(const ScaledViews& data, const Classes& classes, uword q, const Arguments& in) {
  // With few rows of many features the decoders, whose curvature is about ΣD/q, draw the latent points out of their
  // classes. The prior's curvature βV is then set to twice theirs.
  const double balanced = in.flag("fewRows") ? 2.0 * data.samples.n_rows / q / data.count() : 0;
  return std::make_unique<GraphPrior>(data, classes, in.number_or("priorWeight", std::max(50.0, balanced)));
}

}  // namespace subspace
