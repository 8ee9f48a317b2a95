// What translated LAPACK needs besides BLAS: the routines that are not Fortran 77, and f2c's support functions.
#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstring>

#include "../blas/simd.hpp"

extern "C" {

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

double dlamc3_(const double* a, const double* b) { return *a + *b; }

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

int disnan_(const double* x) { return std::isnan(*x) ? 1 : 0; }
int lsame_(const char* a, const char* b, size_t, size_t) { return blas::is(a, static_cast<char>(*b & ~0x20)) ? 1 : 0; }
// The caller also reports an illegal argument through `info`.
void xerbla_(const char*, const int*, size_t) {}
// The two-stage reductions are not used.
int iparam2stage_(const int*, const char*, const char*, const int*, const int*, const int*, const int*, size_t,
                  size_t) {
  return -1;
}
// NOLINTNEXTLINE(bugprone-reserved-identifier): f2c chose the name
double droundup_lwork__(const int* size) { return *size; }

double d_sign(const double* magnitude, const double* sign) { return std::copysign(*magnitude, *sign); }
int i_dnnt(const double* x) { return static_cast<int>(std::lround(*x)); }
int i_nint(const float* x) { return static_cast<int>(std::lround(*x)); }
int i_len(const char*, int length) { return length; }
double pow_dd(const double* base, const double* exponent) { return std::pow(*base, *exponent); }
double pow_di(const double* base, const int* exponent) { return std::pow(*base, *exponent); }
int pow_ii(const int* base, const int* exponent) { return static_cast<int>(std::pow(*base, *exponent)); }

// Fortran's strings are padded with blanks.
int s_cmp(const char* a, const char* b, int a_size, int b_size) {
  for (int i = 0; i < std::max(a_size, b_size); ++i) {
    const int difference = (i < a_size ? a[i] : ' ') - (i < b_size ? b[i] : ' ');
    if (difference != 0) return difference;
  }
  return 0;
}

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
