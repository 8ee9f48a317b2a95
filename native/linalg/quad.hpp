// Four doubles that are computed on at once, for loops that a compiler does not vectorise well by itself.
#pragma once

namespace subspace {

using Quad = double __attribute__((vector_size(32), aligned(8), may_alias));

__attribute__((always_inline)) inline Quad& quad(double* first) { return *reinterpret_cast<Quad*>(first); }
__attribute__((always_inline)) inline const Quad& quad(const double* first) {
  return *reinterpret_cast<const Quad*>(first);
}
__attribute__((always_inline)) inline double total(const Quad& q) { return (q[0] + q[2]) + (q[1] + q[3]); }

}  // namespace subspace
