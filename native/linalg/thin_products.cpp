// Natively, every matrix product comes here first (see core/armadillo.hpp). OpenBLAS copies both factors into its own
// layout, which for a product with few rows or columns, such as one for each class, takes longer than the arithmetic.
// With AVX-512 it also has kernels that copy nothing, but keeps them for tiny products. We hand them a thin one in
// tiles.
#ifndef __EMSCRIPTEN__
#include <cstring>

#include "core/parallel.hpp"

using OverwritingKernel = int(long m, long n, long k, const double* a, long lda, double alpha, const double* b,
                              long ldb, double* c, long ldc);
using AddingKernel = int(long m, long n, long k, const double* a, long lda, double alpha, const double* b, long ldb,
                         double beta, double* c, long ldc);

extern "C" {
char* openblas_get_corename();
void cblas_dgemm(int order, int transa, int transb, int m, int n, int k, double alpha, const double* a, int lda,
                 const double* b, int ldb, double beta, double* c, int ldc);
// Null in an OpenBLAS that lacks them.
__attribute__((weak)) OverwritingKernel dgemm_small_kernel_b0_nn_SKYLAKEX, dgemm_small_kernel_b0_nt_SKYLAKEX,
    dgemm_small_kernel_b0_tn_SKYLAKEX;
__attribute__((weak)) AddingKernel dgemm_small_kernel_nn_SKYLAKEX, dgemm_small_kernel_nt_SKYLAKEX,
    dgemm_small_kernel_tn_SKYLAKEX;
}

namespace subspace {
namespace {

struct Factor {
  const double* first;
  long stride;
  bool is_transposed;

  const double* at(long row, long col) const {
    return first + (is_transposed ? col + row * stride : row + col * stride);
  }
};

bool suits_tiles(long m, long n, long k, const Factor& A, const Factor& B) {
  static const bool has_kernels =
      dgemm_small_kernel_b0_nn_SKYLAKEX != nullptr &&
      (strcasecmp(openblas_get_corename(), "SkylakeX") == 0 || strcasecmp(openblas_get_corename(), "Cooperlake") == 0);
  if (!has_kernels || static_cast<double>(m * n) * static_cast<double>(k) < 2e4) return false;
  return A.is_transposed ? !B.is_transposed && std::min(m, n) <= 32 && k >= 64 : std::min(m, n) <= 48;
}

// C ← αAB + βC, with the factors read from row i and column j, and from `from` along their common side.
struct Tiles {
  Factor A, B;
  double alpha, *c;
  long ldc;

  void multiply(long i, long j, long from, long rows, long cols, long run, double beta) const {
    const size_t kind = A.is_transposed ? 2 : B.is_transposed ? 1 : 0;
    const std::array overwrite{dgemm_small_kernel_b0_nn_SKYLAKEX, dgemm_small_kernel_b0_nt_SKYLAKEX,
                               dgemm_small_kernel_b0_tn_SKYLAKEX};
    const std::array add{dgemm_small_kernel_nn_SKYLAKEX, dgemm_small_kernel_nt_SKYLAKEX,
                         dgemm_small_kernel_tn_SKYLAKEX};
    double* target = c + i + j * ldc;
    if (beta == 0) {
      overwrite[kind](rows, cols, run, A.at(i, from), A.stride, alpha, B.at(from, j), B.stride, target, ldc);
    } else {
      add[kind](rows, cols, run, A.at(i, from), A.stride, alpha, B.at(from, j), B.stride, beta, target, ldc);
    }
  }
};

void multiply_in_tiles(long m, long n, long k, double beta, const Tiles& tiles) {
  // The long side is cut into tiles. A factor that is read across its stride is taken in shorter runs.
  const bool is_long_in_rows = m > n;
  const long length = std::max(m, n), tile = 96;
  const long depth = (is_long_in_rows ? !tiles.A.is_transposed : tiles.B.is_transposed) ? 64 : 512;
  const double cost = static_cast<double>(tile * k * std::min(m, n)) / 16;
  in_parallel((length + tile - 1) / tile, cost, [&](uword first, uword end) {
    for (long p = 0; p < k; p += depth) {
      for (long start = first * tile; start < std::min(end * tile, length); start += tile) {
        const long i = is_long_in_rows ? start : 0, j = is_long_in_rows ? 0 : start;
        tiles.multiply(i, j, p, std::min(tile, m - i), std::min(tile, n - j), std::min(depth, k - p),
                       p == 0 ? beta : 1);
      }
    }
  });
}

}  // namespace
}  // namespace subspace

void arma::subspace_dgemm(const char* transa, const char* transb, const int* m, const int* n, const int* k,
                          const double* alpha, const double* a, const int* lda, const double* b, const int* ldb,
                          const double* beta, double* c, const int* ldc, size_t, size_t) {
  const subspace::Factor A{a, *lda, *transa != 'N'}, B{b, *ldb, *transb != 'N'};
  if (suits_tiles(*m, *n, *k, A, B)) return subspace::multiply_in_tiles(*m, *n, *k, *beta, {A, B, *alpha, c, *ldc});
  constexpr int kColumnMajor = 102, kPlain = 111, kTransposed = 112;
  cblas_dgemm(kColumnMajor, A.is_transposed ? kTransposed : kPlain, B.is_transposed ? kTransposed : kPlain, *m, *n, *k,
              *alpha, a, *lda, b, *ldb, *beta, c, *ldc);
}
#endif
