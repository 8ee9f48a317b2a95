#include <cstddef>

// The one piece of the Fortran runtime that our LAPACK routines use. libgfortran.a cannot go into a shared object.
// NOLINTNEXTLINE(bugprone-reserved-identifier): gfortran chose the name
extern "C" void _gfortran_concat_string(size_t size, char* joined, size_t a_size, const char* a, size_t b_size,
                                        const char* b) {
  for (size_t i = 0; i < size; ++i) joined[i] = i < a_size ? a[i] : i < a_size + b_size ? b[i - a_size] : ' ';
}
