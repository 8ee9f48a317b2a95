// SAGP and MKSGP: L-BFGS on the latent points and all the covariances' parameters at once, and the fitted encoder.
#include "core/operations.hpp"
#include "methods/multi_view/gaussian_process/latent_model.hpp"
#include "statistics/views.hpp"

namespace subspace {
namespace {

class SharedGaussianProcess final : public Solver {
 public:
  explicit SharedGaussianProcess(const Arguments& in)
      : model_(in), search_(model_, model_.start(), model_.scales()), values_{search_.value()} {}

  Step step() override {
    // One step of L-BFGS can gain next to nothing far from a minimum, so several are judged together.
    constexpr size_t kWindow = 5;
    if (!search_.step()) return {search_.value(), 0};
    values_.push_back(search_.value());
    if (values_.size() <= kWindow) return {search_.value(), kInfinity};
    const double gain = values_[values_.size() - 1 - kWindow] - search_.value();
    return {search_.value(), gain / (kWindow * model_.size())};
  }

  void finish(Results& out) override { model_.write(search_.point(), out); }

 private:
  LatentModel model_;
  Lbfgs search_;
  std::vector<double> values_;
};

}  // namespace

SUBSPACE_SOLVER(SharedGaussianProcess);

// The objective and its gradient at the start plus "offset", so that the one can be checked against the other.
SUBSPACE_OPERATION(sharedGaussianProcessObjective)(const Arguments& in, Results& out) {
  LatentModel model(in);
  vec x = model.start(), gradient;
  if (in.has("offset")) x += in.vector("offset");
  out.number("value", model.evaluate(x, gradient));
  out.vector("gradient", gradient);
}

// The encoder's posterior mean, from those of the "views" that are present. With an encoder for each view, it is the
// mean of theirs.
SUBSPACE_OPERATION(encodeViews)(const Arguments& in, Results& out) {
  constexpr uword kQueriesAtOnce = 256;
  const mat& duals = in.matrix("duals");
  const std::vector<arma::span> spans = view_spans(in);
  const uword q = in.count("outputs");
  const bool shared = in.text("encoder") == "shared";
  mat Z(q, in.count("rows"));
  uword present = 0;
  for (uword v = 0; v < spans.size(); ++v) {
    const std::string name = "views." + std::to_string(v);
    if (!in.has(name)) continue;
    ++present;
    const uword first = shared ? 0 : v * q;
    const mat A = duals.rows(first, first + q - 1), references = in.matrix("references").rows(spans[v]);
    const vec mean = in.vector("mean").rows(spans[v]);
    const vec amplitudes = in.matrix("amplitudes").col(v), inverse_widths = in.matrix("inverseWidths").col(v);
    const mat& queries = in.matrix(name);
    const double scale = in.vector("scales")(v);
    for_each_block(Z.n_cols, kQueriesAtOnce, [&](arma::span block) {
      mat Y = queries.cols(block);
      Y.each_col() -= mean;
      Y /= scale;
      Z.cols(block) += mat(A * cross_covariance(amplitudes, inverse_widths, references, Y));
    });
  }
  if (!shared) Z /= present;
  out.matrix("Z", Z);
}

}  // namespace subspace
