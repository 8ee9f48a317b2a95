// Four doubles that are computed on at once, for loops that a compiler does not vectorise well by itself.
#pragma once

namespace subspace {

// They may start at any double. clang forgets that through an alias with `using`, and through a returned reference.
typedef double Quad __attribute__((vector_size(32), aligned(8), may_alias));  // NOLINT(modernize-use-using)

__attribute__((always_inline)) inline Quad* quad(double* first) { return reinterpret_cast<Quad*>(first); }
__attribute__((always_inline)) inline const Quad* quad(const double* first) {
  return reinterpret_cast<const Quad*>(first);
}
__attribute__((always_inline)) inline double total(const Quad& q) { return (q[0] + q[2]) + (q[1] + q[3]); }

}  // namespace subspace
