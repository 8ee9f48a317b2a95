#pragma once

#include "kernel/kernel.hpp"
#include "linalg/eigen.hpp"

namespace subspace {

enum class Centering {
  none,
  samples,  // the method works on the centred Gram matrix
  outputs,  // it works on the plain one, and only its outputs are centred
};

// The training samples in a kernel's feature space. A method finds coefficients A (n×k) over them, and `write` saves
// the map x ↦ Aᵀk(x) in the form that applyKernelMap in src/methods/shared/kernel-map.ts takes, but for the
// samples themselves, which JavaScript has already.
class FeatureSpace {
 public:
  FeatureSpace(Kernel kernel, const mat& X, Centering centering);
  // With an RBF kernel, from squared distances that are already at hand.
  FeatureSpace(double gamma, mat squared_distances, Centering centering);

  uword size() const { return size_; }

  // The n×n Gram matrix. The caller may change it, or move from it.
  mat& gram();

  // Its positive eigenpairs, at most `limit`. A linear kernel on few features never forms the Gram matrix for this.
  Eigen spectrum(uword limit = std::numeric_limits<uword>::max());

  // The inner products of the samples X (rows) with some queries (columns), centred as the Gram matrix is.
  mat products_with(const mat& X, const mat& queries) const;

  void write(Results& out, mat A) const;

 private:
  bool is_linear() const { return kernel_.type() == Kernel::Type::linear; }
  void adopt(mat K);

  Kernel kernel_;
  Centering centering_;
  uword size_;
  mat X_;  // for a linear kernel only
  mat K_;
  vec mean_;  // of the samples for a linear kernel, and otherwise of their kernel values
};

// Eigenvalues of a Gram matrix below this share of the largest count as zero.
constexpr double kGramCutoff = 1e-10;

[[noreturn]] void reject_flat_kernel();

}  // namespace subspace
