// Included before every translated LAPACK routine: what is smaller inline than called, and what we never reach.
#pragma once

#include "f2c.h"

#define INLINE __attribute__((always_inline)) static inline

// Throws. To bring something back, take it off the list below or off FIXED_MODES in scripts/lib/lapack.js.
_Noreturn void left_out(void);

#define dstemr_(...) left_out()  // all the eigenpairs by dsyevr, where we use dsyevd
#define dlaed7_(...) left_out()  // eigenvectors of a matrix that dstedc is given reduced
#define dlasq1_(...) left_out()  // singular values without vectors

INLINE logical lsame_(char* a, char* b, ftnlen a_size, ftnlen b_size) { return ((*a ^ *b) & ~0x20) == 0; }
INLINE logical disnan_(doublereal* x) { return *x != *x; }
INLINE doublereal dlamc3_(doublereal* a, doublereal* b) { return *a + *b; }
INLINE double d_sign(doublereal* magnitude, doublereal* sign) { return __builtin_copysign(*magnitude, *sign); }
// The caller also reports an illegal argument through `info`.
INLINE void xerbla_(char* name, integer* argument, ftnlen name_size) {}

// lsame_(mode, asked) for a mode that is always `fixed`: a constant, so that the code of the other modes is dropped.
INLINE logical is_fixed_mode(char* mode, char asked, char fixed) {
  if ((*mode & ~0x20) != fixed) left_out();
  return asked == fixed;
}
