#include "methods/svm/kernel_mix.hpp"

#include "core/error.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"

namespace subspace {
namespace {

// Stacks what several feature spaces write.
struct JoinedMaps final : Results {
  mat gammas, means, components;

  void write(const std::string& name, const Field& field) override {
    mat& whole = name == "gamma" ? gammas : name == "mean" ? means : components;
    whole = arma::join_cols(whole, mat(static_cast<const double*>(field.data), field.rows, field.cols));
  }
};

double scale_to_size(double trace, uword size, uword index, uword count) {
  const double scale = size / trace;
  if (scale > 0 && std::isfinite(scale)) return scale;
  if (trace == kInfinity) require_finite(vec{trace});
  if (trace < 0) reject_data("A kernel is so indefinite that its centred trace is negative. Choose another.");
  if (count == 1) reject_flat_kernel();
  reject_data("Kernel " + std::to_string(index) +
              " of the mix does not tell the rows apart. Leave it or its view out, or change its width.");
}

}  // namespace

KernelMix::KernelMix(const Arguments& in) : scales_(in.count("kernels.length")) {
  const mat& X = in.matrix("X");
  for (uword i = 0; i < count(); ++i) {
    const std::string name = "kernels." + std::to_string(i);
    const Kernel kernel(in, name);
    const uword first = in.count(name + ".firstColumn"), width = in.count(name + ".width");
    const mat view = width < X.n_rows ? mat(X.rows(first, first + width - 1)) : mat();
    FeatureSpace& space = spaces_.emplace_back(kernel, width < X.n_rows ? view : X, Centering::samples);
    if (count() == 1 && kernel.type() == Kernel::Type::linear && !is_wide(X)) {
      thin_spectrum_ = space.spectrum();
      thin_spectrum_.values *= scales_[i] = scale_to_size(arma::accu(thin_spectrum_.values), X.n_cols, i, count());
    } else {
      mat& G = grams_.emplace_back(std::move(space.gram()));
      G *= scales_[i] = scale_to_size(arma::trace(G), X.n_cols, i, count());
    }
  }
}

mat KernelMix::mixed_gram(const vec& weights) const {
  mat G = weights[0] * grams_[0];
  for (uword i = 1; i < count(); ++i) G += weights[i] * grams_[i];
  return G;
}

void KernelMix::write(Results& out, const vec& weights, const mat& Q) const {
  JoinedMaps maps;
  for (uword i = 0; i < count(); ++i) spaces_[i].write(maps, weights[i] * scales_[i] * Q);
  out.vector("kernelWeights", weights);
  out.vector("gammas", maps.gammas.unsafe_col(0));
  out.vector("mean", maps.means.unsafe_col(0));
  out.matrix("components", maps.components);
}

}  // namespace subspace
