// What the addon asks of its BLAS beyond the routines themselves. openblas.cpp answers for the OpenBLAS that is
// linked in, and any_blas.cpp for every other. No other file knows which it is.
#pragma once

#include <mutex>

namespace subspace {

const char* blas_description();

// Whether a small product is computed where it lies, without first copying its factors.
bool has_copy_free_products();

// A variable of the environment as the user set it, or null.
const char* users_setting(const char* name);

// The right of one thread to call the BLAS, whose work space may be limited.
class BlasPermit {
 public:
  // Waits for one. Throws std::bad_alloc if there is no memory even for the first.
  BlasPermit();
  explicit BlasPermit(std::try_to_lock_t /*unused*/);
  ~BlasPermit();  // NOLINT(performance-trivially-destructible): only for some libraries
  BlasPermit(const BlasPermit&) = delete;
  BlasPermit& operator=(const BlasPermit&) = delete;

  explicit operator bool() const { return is_held_; }

 private:
  bool is_held_ = true;
};

}  // namespace subspace
