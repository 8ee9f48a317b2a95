// Subspace-kernel features: the orthonormal directions in feature space whose projected Gram matrix is best aligned
// with the same-class indicator. Preconditioned conjugate gradients, in the eigenbasis of the kernel matrix.
#include <deque>

#include "core/operations.hpp"
#include "kernel/feature_space.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/products.hpp"
#include "linalg/sample_span.hpp"
#include "linalg/vectors.hpp"
#include "statistics/classes.hpp"

namespace subspace {
namespace {

class SubspaceKernelFeatures final : public Solver {
 public:
  explicit SubspaceKernelFeatures(const Arguments& in)
      : space(Kernel(in), in.matrix("X"), Centering::none), K(space.spectrum()) {
    // The alignment is free of the kernel's scale, and this keeps its fourth powers in range.
    lambda = K.values / K.values[0];
    const Classes classes(in.indices("labels"));
    C = (K.vectors.t() * classes.one_hot().t()).eval().each_col() % arma::sqrt(lambda);
    label_norm = arma::norm(classes.sizes());

    const uword count = in.count_up_to("nComponents", lambda.n_elem, "the rank of the kernel matrix", classes.count());
    const SampleSpan centroids(C.each_row() / classes.sizes().t(), kGramCutoff, count);
    if (centroids.rank() == 0) reject_data("Every class has its mean at the origin of the kernel's feature space.");
    V = extend_by_variance(centroids.basis(), lambda, count);
    recent.push_back(evaluate(V));
    update_gradient();

    const double n = space.size();
    const double variance = arma::accu(lambda) / n - squared_norm(arma::sum(C, 1)) / square(n);
    const double shift = 0.1 * std::max(variance, kEpsilon);
    preconditioner = shift / (lambda + shift);
  }

  bool is_done() const override { return V.is_square() || slope_of(G) <= kFlat; }

  Step step() override {
    if (is_done() || !search_line(choose_direction())) return {recent.back(), 0};
    update_gradient();
    if (recent.size() <= kWindow) return {recent.back(), kInfinity};
    const double gain = recent.back() - recent.front();
    recent.pop_front();
    return {recent.back(), gain / recent.back()};
  }

  void finish(Results& out) override {
    evaluate(V);
    mat coefficients = K.vectors * (U.each_col() / arma::sqrt(K.values));
    fix_signs(coefficients);
    space.write(out, std::move(coefficients));
  }

 private:
  static constexpr double kFlat = 1e-24;
  static constexpr size_t kWindow = 5;  // steps over which the gain is measured

  // The alignment of the span of `directions`. It leaves U, B and S for the gradient.
  double evaluate(const mat& directions) {
    if (!factor.try_factor(column_gram(directions))) return -kInfinity;
    factor.whiten_from_right(U = directions);
    lambda_U = U.each_col() % lambda;
    B = C.t() * U;
    S = U.t() * lambda_U;
    return squared_norm(B) / (std::sqrt(squared_norm(S)) * label_norm);
  }

  void update_gradient() {
    G_previous.swap(G);
    G = C * (B / squared_norm(B)) - lambda_U * (S / squared_norm(S));
    G -= U * mat(U.t() * G);
    G *= 2 * recent.back();
    factor.unwhiten_from_right(G);
  }

  double slope_of(const mat& gradient) const { return arma::accu(preconditioner.t() * arma::square(gradient)); }

  // Polak–Ribière, restarted when that would not ascend. Returns the slope along the direction.
  double choose_direction() {
    const mat Z = G.each_col() % preconditioner;
    if (!direction.is_empty()) {
      direction = Z + std::max(0.0, (slope_of(G) - arma::dot(Z, G_previous)) / slope_of(G_previous)) * direction;
    }
    if (direction.is_empty() || arma::dot(G, direction) <= 0) direction = Z;
    return arma::dot(G, direction);
  }

  bool search_line(double slope) {
    stride = stride == 0 ? 0.1 / std::sqrt(squared_norm(direction)) : 2 * stride;
    for (int attempt = 0; attempt < 40; ++attempt, stride /= 2) {
      trial = V + stride * direction;
      const double alignment = evaluate(trial);
      if (alignment < recent.back() + 0.3 * stride * slope) continue;
      V.swap(trial);
      recent.push_back(alignment);
      return true;
    }
    return false;
  }

  FeatureSpace space;
  const Eigen K;
  vec lambda;  // the kernel matrix's eigenvalues, scaled
  mat C;       // the class sums in its eigenbasis, r×c
  double label_norm;
  vec preconditioner;

  mat V, trial;       // the directions, r×ℓ, which are not kept orthonormal
  Cholesky factor;    // of VᵀV
  mat U, lambda_U;    // an orthonormal basis of their span, and ΛU
  mat B, S;           // CᵀU and UᵀΛU
  mat G, G_previous;  // the gradient
  mat direction;
  double stride = 0;
  std::deque<double> recent;  // the last few alignments
};

}  // namespace

SUBSPACE_SOLVER(SubspaceKernelFeatures);

}  // namespace subspace
