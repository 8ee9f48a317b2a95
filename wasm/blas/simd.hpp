#pragma once

#include <cstddef>
#include <cstring>

namespace blas {

// Two doubles in one SIMD register, with the usual arithmetic operators.
using Pair = double __attribute__((vector_size(16)));

inline Pair load(const double* source) {
  Pair value;
  std::memcpy(&value, source, sizeof value);
  return value;
}

inline void store(double* target, Pair value) { std::memcpy(target, &value, sizeof value); }
inline Pair splat(double value) { return Pair{value, value}; }
inline double sum(Pair value) { return value[0] + value[1]; }

// Compares one of Fortran's character arguments with a capital letter.
inline bool is(const char* flag, char letter) { return (*flag & ~0x20) == letter; }

// y += factor·x
void add_multiple(int size, double factor, const double* x, double* y);

extern "C" double dnrm2_(const int* n, const double* x, const int* incx);

}  // namespace blas
