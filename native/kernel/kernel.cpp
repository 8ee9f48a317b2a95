#include "kernel/kernel.hpp"

#include "core/operations.hpp"
#include "core/parallel.hpp"
#include "linalg/exponential.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/distances.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

Kernel::Type kernel_type(const std::string& name) {
  // In the order of Kernel::Type.
  constexpr std::array kNames{"linear", "rbf", "nonNormalRbf", "polynomial", "cosinePolynomial", "chi2", "precomputed"};
  const auto* found = std::find(kNames.begin(), kNames.end(), name);
  if (found == kNames.end()) fail_internally("There is no kernel \"" + name + "\".");
  return static_cast<Kernel::Type>(found - kNames.begin());
}

SUBSPACE_VECTORIZED double chi_squared(const double* u, const double* v, uword size) {
  // The smallest double turns 0/0 into 0 without a branch.
  return 2 * sum_of(size, [=](size_t i) { return u[i] * v[i] / (u[i] + v[i] + std::numeric_limits<double>::min()); });
}

void require_no_negatives(const mat& X) {
  const double* negative = std::find_if(X.begin(), X.end(), [](double value) { return value < 0; });
  if (negative == X.end()) return;
  throw Error("INVALID_INPUT", "The chi2 kernel is for histograms, but column " +
                                   std::to_string((negative - X.begin()) % X.n_rows) + " has a negative value.");
}

// With `lower_only`, for the samples against themselves.
mat chi_squared_matrix(const mat& A, const mat& B, bool lower_only) {
  require_no_negatives(B);
  constexpr uword kBlock = 8;  // queries that share one pass over the references
  mat K(A.n_cols, B.n_cols, arma::fill::none);
  for (uword first = 0; first < B.n_cols; first += kBlock) {
    check_interrupt(1.0 * kBlock * A.n_elem);
    for (uword i = lower_only ? first : 0; i < A.n_cols; ++i) {
      for (uword j = first; j < std::min(first + kBlock, B.n_cols); ++j) {
        K.at(i, j) = chi_squared(A.colptr(i), B.colptr(j), A.n_rows);
      }
    }
  }
  if (lower_only) mirror_lower(K);
  return K;
}

mat checked_gram(const mat& K) {
  if (!K.is_square()) {
    throw Error("SHAPE_MISMATCH",
                "With a precomputed kernel, X must be the square matrix of kernel values, but it is " +
                    std::to_string(K.n_cols) + "×" + std::to_string(K.n_rows) + ".");
  }
  mat symmetric = K;
  mirror_lower(symmetric);
  // Loose enough for values that have been through single precision or a text file.
  if (arma::abs(symmetric - K).max() > 1e-5 * arma::abs(K).max()) {
    throw Error("INVALID_INPUT", "With a precomputed kernel, X must be symmetric.");
  }
  return symmetric;
}

}  // namespace

Kernel::Kernel(const Arguments& in, const std::string& name)
    : type_(kernel_type(in.text(name + ".type"))),
      gamma_(in.number_or(name + ".gamma", 0)),
      gamma_scale_(in.number(name + ".gammaScale")),
      degree_(in.number(name + ".degree")),
      coef0_(in.number(name + ".coef0")) {}

void Kernel::choose_gamma(double typical_value) {
  if (gamma_ > 0) return;
  gamma_ = gamma_scale_ / (typical_value > 0 ? typical_value : 1);
  if (!std::isnormal(gamma_))
    fail_numerically("The kernel's width is out of range. Scale the data to a moderate size.");
}

void Kernel::raise_distances(mat& D) const {
  if (type_ == Type::non_normal_rbf) D.transform([power = degree_ / 2](double d) { return std::pow(d, power); });
}

void Kernel::raise_products(mat& products) const {
  products = gamma_ * products + coef0_;
  if (degree_ == 2) {
    products = arma::square(products);
  } else if (degree_ == std::round(degree_)) {
    products.transform([this](double base) { return std::pow(base, degree_); });
  } else {  // a negative base has no fractional power, so it keeps its sign
    products.transform([this](double base) { return std::copysign(std::pow(std::abs(base), degree_), base); });
  }
}

void Kernel::finish_polynomial(mat& products, const mat& references, const mat& queries) const {
  raise_products(products);
  if (type_ != Type::cosine_polynomial) return;
  const auto inverse_lengths = [this](const mat& X) {
    vec self = squared_column_norms(X);
    raise_products(self);
    return vec(self.transform([](double value) { return value == 0 ? 0 : 1 / std::sqrt(std::abs(value)); }));
  };
  products.each_col() %= inverse_lengths(references);
  products.each_row() %= inverse_lengths(queries).t();
}

mat Kernel::fit_to_distances(mat D) {
  raise_distances(D);
  choose_gamma(arma::accu(D) / std::max(D.n_rows * (D.n_rows - 1.0), 1.0));
  decay(D, gamma_);
  return D;
}

mat Kernel::fit(const mat& X) {
  if (type_ == Type::precomputed) return checked_gram(X);
  mat K;
  if (is_radial()) {
    squared_distances(X, K);
    return fit_to_distances(std::move(K));
  }
  K = type_ == Type::chi_squared ? chi_squared_matrix(X, X, true) : is_wide(X) ? smaller_gram(X) : column_gram(X);
  if (type_ == Type::polynomial || type_ == Type::cosine_polynomial) {
    choose_gamma(arma::trace(K) / K.n_rows);
    finish_polynomial(K, X, X);
  }
  require_finite(K);
  return K;
}

void Kernel::fit_width(const mat& X) {
  if (type_ == Type::rbf) choose_gamma(2 * squared_norm(Shifted(X, mean_sample(X)).X) / std::max(X.n_cols - 1.0, 1.0));
  if (type_ == Type::polynomial || type_ == Type::cosine_polynomial) choose_gamma(squared_norm(X) / X.n_cols);
  if (type_ == Type::non_normal_rbf && gamma_ == 0) fit(X);
}

mat Kernel::between(const mat& references, const mat& queries) const {
  if (type_ == Type::precomputed) return queries;
  if (type_ == Type::chi_squared) return chi_squared_matrix(references, queries, false);
  mat K;
  if (is_radial()) {
    squared_distances(references, queries, K);
    raise_distances(K);
    decay(K, gamma_);
    return K;
  }
  K = references.t() * queries;
  if (type_ != Type::linear) finish_polynomial(K, references, queries);
  return K;
}

vec center_gram(mat& K) {
  vec means = center(K);
  const vec residual = means - mean_sample(means.t())[0];
  for_each_column(K, [&](uword j) { K.unsafe_col(j) -= residual[j]; });
  mirror_lower(K);
  return means;
}

SUBSPACE_OPERATION(kernelMatrix)(const Arguments& in, Results& out) {
  Kernel kernel(in);
  const mat& X = in.matrix("X");
  const mat gram = kernel.fit(X);
  out.matrix("K", in.has("queries") ? kernel.between(X, in.matrix("queries")) : gram);
}

}  // namespace subspace
