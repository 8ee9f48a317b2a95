// Armadillo, set up alike for both backends.
//
// Samples are COLUMNS throughout the C++: JavaScript's row-major n×d matrix is the same memory as a column-major
// d×n one. So X is d×n, a projection W is d×k, and outputs and targets are k×n.
#pragma once

#define ARMA_32BIT_WORD  // so that a uvec is a Uint32Array
#define ARMA_DONT_USE_WRAPPER
#define ARMA_DONT_USE_HDF5
#define ARMA_DONT_USE_SUPERLU
#define ARMA_DONT_USE_ARPACK
#define ARMA_DONT_USE_OPENMP
#define ARMA_DONT_USE_STD_MUTEX
#define ARMA_DONT_PRINT_EXCEPTIONS
#define ARMA_WARN_LEVEL 0
#ifndef __EMSCRIPTEN__
#include "core/memory.hpp"
#define ARMA_ALIEN_MEM_ALLOC_FUNCTION subspace::acquire_memory
#define ARMA_ALIEN_MEM_FREE_FUNCTION subspace::release_memory
// In host/factorizations.cpp.
#define dpotrf_ subspace_dpotrf
#define dpotri_ subspace_dpotri
#define dgetrf_ subspace_dgetrf
#define dgetrs_ subspace_dgetrs
#endif
#include <armadillo>
#include <array>

#include "core/vectorized.hpp"

namespace subspace {

using arma::mat;
using arma::rowvec;
using arma::umat;
using arma::uvec;
using arma::uword;
using arma::vec;

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

inline double square(double x) { return x * x; }

// Calls `visit` with consecutive ranges of at most `block` out of `count` columns, to bound the size of temporaries.
template <typename Visit>
void for_each_block(uword count, uword block, Visit visit) {
  for (uword first = 0; first < count; first += block) visit(arma::span(first, std::min(first + block, count) - 1));
}

}  // namespace subspace
