// Products and triangular solves for processors with AVX-512, each on one thread. OpenBLAS copies both factors, and
// its triangular routines run at a fraction of the speed of its product. These copy one, and share one inner loop.
#pragma once

#include "host/blas.hpp"
#include "host/library.hpp"

namespace subspace::blas::avx512 {

// MinGW does not align the stack for these registers. Where this is false, the routines are not defined.
#if defined(__x86_64__) && !defined(_WIN32)
#define SUBSPACE_AVX512
constexpr bool kIsCompiled = true;
#else
constexpr bool kIsCompiled = false;
#endif

// They go with OpenBLAS's kernel for the same processors, so OPENBLAS_CORETYPE turns them off too.
inline bool is_in_use() { return kIsCompiled && has_copy_free_products(); }

// C ← αAB + βC, for an m×n C, which may be transposed, and a common side of k. No size may be 0.
void multiply(int m, int n, int k, double alpha, Factor A, Factor B, double beta, Target C);

// The lower triangle of C ← αAAᵀ + βC, for an n×k A that is not empty.
void update_lower(int n, int k, double alpha, Factor A, double beta, Target C);

// B ← BT⁻¹ or BT, for an m×n B. Either may be transposed, and `is_upper` describes T as it is read.
struct Triangle {
  Factor T;
  bool is_upper, is_unit, is_inverted;
};
void apply_from_right(int m, int n, const Triangle& triangle, Target B);

}  // namespace subspace::blas::avx512
