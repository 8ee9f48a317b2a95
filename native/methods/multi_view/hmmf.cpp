// HMMF by expectation–maximisation. The views of a group share one latent vector, which is Gaussian in each class.
// Groups are independent given the class, so each runs and stops by itself. hmmf_predict.cpp applies the model.
#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "methods/multi_view/hmmf_features.hpp"
#include "statistics/classes.hpp"
#include "statistics/moments.hpp"
#include "statistics/reduction.hpp"
#include "statistics/views.hpp"

namespace subspace {
namespace {

struct FusedGroup {
  // Starts from the leading principal scores, each at unit variance within the classes.
  void start(const Arguments& in, const Classes& classes, const std::string& index) {
    mat joined;
    for (const LatentFeatures& view : views) joined = arma::join_cols(joined, view.samples());
    const std::string option = in.has("nComponents.length") ? "nComponents." + index : "nComponents";
    const SampleSpan span(std::move(joined), kScatterCutoff, in.count_or(option, classes.count() - 1));
    const uword q = in.count_up_to(option, span.rank(), "the rank of group " + index);

    mat scores = span.coordinates().t();
    fix_signs(scores);
    H = scores.t();
    mat within = H;
    classes.center(within);
    vec spread = squared_column_norms(within.t());
    for (uword i = 0; i < q; ++i) spread[i] = std::sqrt(std::max(spread[i], 1e-6 * span.scatter()[i]) / H.n_cols);
    H.each_col() /= spread;

    LatentClass initial;
    initial.V.zeros(q, q);
    initial.V.diag() += 0.1;
    latent.assign(classes.count(), initial);
  }

  void step(const Classes& classes, CovarianceShape shape, double kappa) {
    // Moving the origin of h changes no likelihood, and with it at the mean the views need no offsets.
    center(H);
    mat B = row_gram(H);
    for (uword p = 0; p < classes.count(); ++p) B += classes.sizes()[p] * latent[p].V;
    B /= H.n_cols;
    const Cholesky B_factor(B);

    double value = 0, entries = 0;
    mat information(arma::size(B), arma::fill::zeros), evidence(arma::size(H), arma::fill::zeros);
    for (LatentFeatures& view : views) {
      value += view.maximize(H, B, B_factor);
      information += view.information();
      evidence += view.evidence();
      entries += static_cast<double>(view.width()) * H.n_cols;
    }
    for (uword p = 0; p < classes.count(); ++p) {
      const uvec& members = classes.members(p);
      latent[p].maximize(H.cols(members), information, shape, kappa);
      mat U = evidence.cols(members);
      U.each_col() += latent[p].pull;
      const mat means = latent[p].V * U;
      H.cols(members) = means;
      value += dot(U.memptr(), means.memptr(), U.n_elem) / 2 + U.n_cols * latent[p].offset - latent[p].penalty;
    }
    gain = (value - likelihood) / entries;
    likelihood = value;
  }

  std::vector<LatentFeatures> views;
  std::vector<arma::span> features;  // where each view lies among all of them
  std::vector<LatentClass> latent;
  mat H;                           // each sample's posterior mean of h, in its own class
  double likelihood = -kInfinity;  // its logarithm, less the penalties
  double gain = kInfinity;         // in the last round, for each entry of the data
};

// Writes a block into the given rows of a matrix, which is widened with zeros if need be.
void place_block(mat& all, arma::span rows, const mat& block) {
  if (block.n_cols > all.n_cols) all.resize(all.n_rows, block.n_cols);
  if (!block.is_empty()) all(rows, arma::span(0, block.n_cols - 1)) = block;
}

class Hmmf final : public Solver {
 public:
  explicit Hmmf(const Arguments& in)
      : classes(in.indices("labels")),
        shape(covariance_shape(in.text("classCovariance"))),
        kappa(in.number("classShrinkage")),
        tolerance(in.number("tol")),
        mean(mean_sample(in.matrix("X"))) {
    const uvec& group_of = in.indices("groupOfView");
    const std::vector<arma::span> spans = view_spans(in);
    groups.resize(group_of.max() + 1);
    for (uword k = 0; k < spans.size(); ++k) {
      mat view = in.matrix("X").rows(spans[k]);
      center(view);
      FusedGroup& group = groups[group_of(k)];
      group.features.push_back(spans[k]);
      group.views.emplace_back(std::move(view), covariance_shape(in.text("noiseCovariance")), in.number("noiseRidge"),
                               "view " + std::to_string(k));
    }
    for (size_t j = 0; j < groups.size(); ++j) groups[j].start(in, classes, std::to_string(j));
  }

  Step step() override {
    Step total{0, 0};
    for (FusedGroup& group : groups) {
      if (group.gain > tolerance) group.step(classes, shape, kappa);
      total.objective += group.likelihood;
      total.change = std::max(total.change, group.gain);
    }
    return total;
  }

  void finish(Results& out) override {
    if (groups[0].latent[0].mu.is_empty()) step();  // the start alone has no parameters
    write_views(out);
    write_classes(out);
  }

 private:
  void write_views(Results& out) const {
    mat loadings(mean.n_elem, 0), gains = loadings, correlated = loadings, independent = loadings;
    for (const FusedGroup& group : groups) {
      for (size_t k = 0; k < group.views.size(); ++k) {
        place_block(loadings, group.features[k], group.views[k].loadings());
        place_block(gains, group.features[k], group.views[k].gains());
        place_block(independent, group.features[k], group.views[k].independent_noise());
        place_block(correlated, group.features[k], group.views[k].correlated_noise());
      }
    }
    out.vector("mean", mean);
    out.matrix("loadings", loadings);
    out.matrix("gains", gains);
    out.vector("independentNoise", independent.unsafe_col(0));
    if (!correlated.is_empty()) out.matrix("correlatedNoise", correlated);
  }

  // Each class has a column, in which the groups' vectors, or flattened matrices, follow one another.
  void write_classes(Results& out) const {
    vec sizes(groups.size()), offsets(classes.count());
    for (uword j = 0; j < sizes.n_elem; ++j) sizes[j] = groups[j].H.n_rows;
    mat means(static_cast<uword>(arma::accu(sizes)), classes.count()), pulls = means;
    mat roots(static_cast<uword>(squared_norm(sizes)), classes.count()), posteriors = roots;
    for (uword p = 0; p < classes.count(); ++p) {
      offsets[p] = std::log(classes.sizes()[p] / classes.labels().n_elem);
      uword output = 0, entry = 0;
      for (const FusedGroup& group : groups) {
        const LatentClass& latent = group.latent[p];
        const mat root = latent.sigma.lower();
        std::copy(latent.mu.begin(), latent.mu.end(), means.colptr(p) + output);
        std::copy(latent.pull.begin(), latent.pull.end(), pulls.colptr(p) + output);
        std::copy(root.begin(), root.end(), roots.colptr(p) + entry);
        std::copy(latent.V.begin(), latent.V.end(), posteriors.colptr(p) + entry);
        offsets[p] += latent.offset;
        output += root.n_rows;
        entry += root.n_elem;
      }
    }
    out.vector("latentSizes", sizes);
    out.vector("offsets", offsets);
    out.matrix("classMeans", means);
    out.matrix("classRoots", roots);
    out.matrix("pulls", pulls);
    out.matrix("posteriors", posteriors);
  }

  const Classes classes;
  const CovarianceShape shape;  // of the classes' covariances
  const double kappa, tolerance;
  const vec mean;
  std::vector<FusedGroup> groups;
};

}  // namespace

SUBSPACE_SOLVER(Hmmf);

}  // namespace subspace
