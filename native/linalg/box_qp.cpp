#include "linalg/box_qp.hpp"

#include "core/threads.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

void minimize_in_box(const mat& H, const vec& b, double upper, double tolerance, uword max_sweeps, vec& x) {
  vec gradient = H * x;
  gradient += b;
  double* slope = gradient.memptr();
  bool moved = true;
  for (uword sweep = 0; moved && sweep < max_sweeps; ++sweep) {
    moved = false;
    check_interrupt(H.n_elem);
    for (uword i = 0; i < x.n_elem; ++i) {
      if (std::abs(slope[i]) <= tolerance) continue;
      // Without curvature the step is infinite, and ends at a bound.
      const double curvature = H.at(i, i) > 0 ? H.at(i, i) : 0;
      const double next = std::clamp(x[i] - slope[i] / curvature, 0.0, upper), move = next - x[i];
      if (move == 0) continue;
      x[i] = next;
      moved = true;
      subtract_multiple(slope, -move, H.colptr(i), x.n_elem);
    }
  }
}

}  // namespace subspace
