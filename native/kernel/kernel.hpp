// The library's kernel functions. src/methods/shared/kernel-option.ts describes each and fills in its defaults.
#pragma once

#include "core/call.hpp"

namespace subspace {

class Kernel {
 public:
  enum class Type { linear, rbf, non_normal_rbf, polynomial, cosine_polynomial, chi_squared, precomputed };

  // From a resolved kernel among the arguments, such as "kernel" or "kernels.0".
  explicit Kernel(const Arguments& in, const std::string& name = "kernel");
  // exp(−gamma·‖x − z‖²)
  explicit Kernel(double gamma) : gamma_(gamma) {}

  // The Gram matrix of the training samples. Unless gamma was given, this sets it from them.
  mat fit(const mat& X);
  // The same from squared distances that are already at hand. Only for the two RBF types.
  mat fit_to_distances(mat D);
  // Sets gamma as `fit` does. Only the non-normal RBF needs the Gram matrix for that.
  void fit_width(const mat& X);

  // Entry (i, j) is k(reference i, query j). For a precomputed kernel, that is `queries` itself.
  mat between(const mat& references, const mat& queries) const;

  Type type() const { return type_; }
  // Zero for a kernel that has none, or before it is set.
  double gamma() const { return gamma_; }

 private:
  bool is_radial() const { return type_ == Type::rbf || type_ == Type::non_normal_rbf; }
  void raise_distances(mat& D) const;
  void raise_products(mat& products) const;
  void finish_polynomial(mat& products, const mat& references, const mat& queries) const;
  void choose_gamma(double typical_value);

  Type type_ = Type::rbf;
  double gamma_ = 0;
  double gamma_scale_ = 1;
  double degree_ = 2;
  double coef0_ = 1;
};

// Turns a Gram matrix into that of the centred samples, and returns the column means that it had.
vec center_gram(mat& K);

}  // namespace subspace
