#pragma once

#include <cstdlib>  // which defines __GLIBC__

// Gives a hot loop an AVX2 twin that is chosen at load time, so that one binary runs on any x86-64. The second
// kind also fuses multiplication with addition, so it rounds differently from WASM, as the BLAS does.
// Such a function must not throw, and so must not allocate: GCC 12 takes it for noexcept.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define SUBSPACE_VECTORIZED __attribute__((target_clones("avx2", "default")))
#define SUBSPACE_FUSED __attribute__((target_clones("fma", "default")))
#else
#define SUBSPACE_VECTORIZED
#define SUBSPACE_FUSED
#endif
