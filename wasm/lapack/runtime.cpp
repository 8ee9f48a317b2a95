// What translated LAPACK needs besides BLAS: the routines that are not Fortran 77, and f2c's support functions.
#include "runtime.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "../blas/simd.hpp"

extern "C" {

void left_out() { throw std::logic_error("The WASM build leaves out this part of LAPACK. See wasm/lapack/prelude.h."); }

double dlamch_(const char* query, size_t) {
  switch (*query & ~0x20) {
    case 'E':
      return DBL_EPSILON / 2;
    case 'P':
      return DBL_EPSILON;
    case 'S':
    case 'U':
      return DBL_MIN;
    case 'O':
      return DBL_MAX;
    case 'B':
      return FLT_RADIX;
    case 'N':
      return DBL_MANT_DIG;
    case 'R':
      return 1;
    case 'M':
      return DBL_MIN_EXP;
    case 'L':
      return DBL_MAX_EXP;
    default:
      return 0;
  }
}

// The plane rotation that takes (f, g) to (r, 0), where r has the sign of f.
void dlartg_(const double* f, const double* g, double* cosine, double* sine, double* r) {
  const double x = *f, y = *g;
  const double squares = x * x + y * y;
  const double length = squares > DBL_MIN / DBL_EPSILON && squares <= DBL_MAX ? std::sqrt(squares) : std::hypot(x, y);
  *r = y == 0 ? x : x < 0 ? -length : length;
  *cosine = y == 0 ? 1 : std::abs(x) / length;
  *sine = y == 0 ? 0 : y / *r;
}

// Adds the squares of x to scale²·sum.
void dlassq_(const int* n, const double* x, const int* incx, double* scale, double* sum) {
  *scale = std::hypot(*scale * std::sqrt(*sum), blas::dnrm2_(n, x, incx));
  *sum = 1;
}

// LAPACK's tuning, for a BLAS whose matrix product is by far its fastest part.
int ilaenv_(const int* query, const char* name, const char*, const int* rows, const int* cols, const int*, const int*,
            size_t, size_t) {
  const auto ends_in = [=](const char* letters) { return std::memcmp(name + 3, letters, 3) == 0; };
  switch (*query) {
    case 1:  // The size of a block. With none, Cholesky and LU halve the matrix recursively.
      return ends_in("TRF") || ends_in("EBZ") ? 1 : ends_in("TRI") || ends_in("UUM") ? 64 : 32;
    case 2:  // the smallest block
      return 2;
    case 3:  // the order below which blocks are not used
      return 64;
    case 6:  // the longer side from which the SVD starts with a QR decomposition
      return std::min(*rows, *cols) * 8 / 5;
    case 9:  // the order at which divide and conquer stops dividing
      return 25;
    default:  // Among these is trust in IEEE arithmetic, without which dsyevr never calls dstemr.
      return 0;
  }
}

// NOLINTNEXTLINE(bugprone-reserved-identifier): f2c chose the name
double droundup_lwork__(const int* size) { return *size; }

int i_dnnt(const double* x) { return static_cast<int>(std::lround(*x)); }
int i_nint(const float* x) { return static_cast<int>(std::lround(*x)); }
double pow_dd(const double* base, const double* exponent) { return std::pow(*base, *exponent); }
double pow_di(const double* base, const int* exponent) { return std::pow(*base, *exponent); }
int pow_ii(const int* base, const int* exponent) { return static_cast<int>(std::pow(*base, *exponent)); }

// Fortran's strings are padded with blanks.
void s_copy(char* target, const char* source, int target_size, int source_size) {
  const int size = std::min(target_size, source_size);
  std::memmove(target, source, size);
  std::memset(target + size, ' ', target_size - size);
}

void s_cat(char* target, char** parts, const int* sizes, const int* count, int target_size) {
  for (int i = 0; i < *count && target_size > 0; target += sizes[i], target_size -= sizes[i], ++i) {
    s_copy(target, parts[i], target_size, sizes[i]);
  }
}
}
