#include "methods/multi_view/gaussian_process/covariance.hpp"

#include "linalg/lapack.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

SUBSPACE_VECTORIZED void add_multiple_of_run(double* sum, double factor, const double* run, size_t size) {
  for (size_t i = 0; i < size; ++i) sum[i] += factor * run[i];
}

SUBSPACE_VECTORIZED void weigh_run(double* run, const double* weights, size_t size) {
  for (size_t i = 0; i < size; ++i) run[i] *= weights[i];
}

// ⟨A, B⟩ gets this from a column of the lower triangles of two symmetric matrices, which starts on the diagonal.
double triangle_column_product(const double* a, const double* b, uword size) {
  return a[0] * b[0] + 2 * dot(a + 1, b + 1, size - 1);
}

}  // namespace

Covariance::Covariance(uvec kernels, double floor, double amplitude, double inverse_width, double noise)
    : parameters(2 * kernels.n_elem + 1), kernels_(std::move(kernels)), floor_(floor) {
  const uword count = kernels_.n_elem;
  std::fill_n(parameters.begin(), count, std::log(amplitude / count));
  std::fill_n(parameters.begin() + count, count, std::log(inverse_width));
  parameters.back() = std::log(noise);
}

vec Covariance::by_base_kernel(uword offset) const {
  vec values(kBaseKernels);
  for (uword m = 0; m < kernels_.n_elem; ++m) values(kernels_[m]) = std::exp(parameters[offset + m]);
  return values;
}

void Covariance::add_to(mat& K, const mat& G) const {
  const uword n = G.n_cols;
  const vec norms = G.diag();
  for (uword m = 0; m < kernels_.n_elem; ++m) {
    KernelRun run(kernel(m), inverse_width(m), norms);
    const double a = amplitude(m);
    for (uword j = 0; j < n; ++j) {
      run.evaluate(G.colptr(j), norms[j], j);
      add_multiple_of_run(&K.at(j, j), a, &run.value[j], n - j);
    }
  }
  K.diag() += noise() + floor_;
}

// The kernels are evaluated again, since keeping them would take a matrix for each kernel of each view.
vec Covariance::backpropagate(const mat& H, const mat& G, mat* dG) const {
  const uword n = G.n_cols, count = kernels_.n_elem;
  const vec norms = G.diag();
  vec gradient(parameters.n_elem);
  for (uword m = 0; m < count; ++m) {
    KernelRun run(kernel(m), inverse_width(m), norms);
    const double a = amplitude(m), aw = a * inverse_width(m);
    vec pulls(n);  // the row sums of H ∘ pull, of which entry j is complete after column j
    for (uword j = 0; j < n; ++j) {
      run.evaluate(G.colptr(j), norms[j], j);
      const uword size = n - j;
      const double* h = H.colptr(j) + j;
      double *column = &run.slope[j], *pull = &run.pull[j];
      pulls[j] += dot(h, pull, size);
      weigh_run(pull, h, size);
      add_multiple_of_run(&pulls[j] + 1, 1, pull + 1, size - 1);

      // This kernel's column of ∂L/∂G, over a·w. The norms are the diagonal of G, so their part goes there.
      weigh_run(column, h, size);
      column[0] -= pulls[j] * run.damping[j];
      gradient[m] += a * triangle_column_product(h, &run.value[j], size);
      gradient[count + m] += aw * triangle_column_product(column, G.colptr(j) + j, size);
      if (dG != nullptr) add_multiple_of_run(&dG->at(j, j), aw, column, size);
    }
  }
  gradient.back() = noise() * arma::trace(H);
  return gradient;
}

mat cross_covariance(const vec& amplitudes, const vec& inverse_widths, const mat& references, const mat& queries) {
  const mat products = references.t() * queries;
  const vec norms = squared_column_norms(references), query_norms = squared_column_norms(queries);
  require_finite(query_norms);
  mat K(products.n_rows, products.n_cols);
  for (uword m = 0; m < kBaseKernels; ++m) {
    if (amplitudes(m) == 0) continue;
    KernelRun run(static_cast<BaseKernel>(m), inverse_widths(m), norms);
    for (uword j = 0; j < K.n_cols; ++j) {
      run.evaluate(products.colptr(j), query_norms[j], 0);
      add_multiple_of_run(K.colptr(j), amplitudes[m], run.value.memptr(), K.n_rows);
    }
  }
  return K;
}

}  // namespace subspace
