// library.hpp for any CBLAS and LAPACK, such as Accelerate: only the standard routines are asked of it. It keeps its
// own threads, work space and error handler, and its LAPACK calls its own BLAS.
#include <cstdlib>

#include "host/library.hpp"

#ifndef SUBSPACE_BLAS_NAME
#define SUBSPACE_BLAS_NAME "System BLAS"
#endif

namespace subspace {

const char* blas_description() { return SUBSPACE_BLAS_NAME; }

bool has_copy_free_products() { return false; }

const char* users_setting(const char* name) { return std::getenv(name); }

BlasPermit::BlasPermit() = default;

BlasPermit::BlasPermit(std::try_to_lock_t /*unused*/) {}

BlasPermit::~BlasPermit() = default;

}  // namespace subspace
