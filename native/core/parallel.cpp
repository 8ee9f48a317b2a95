#include "core/parallel.hpp"

namespace subspace {

#ifdef __EMSCRIPTEN__

void in_parallel(uword count, double /*cost*/, const RangeWork& work) { work(0, count); }

#else

void in_parallel(uword count, double cost, const RangeWork& work) {
  // Less than the first is not worth moving to the cache of another core, and more than the second delays an interrupt.
  constexpr double kLeastShare = 2.5e5, kLargestShare = 1e8;
  const double total = count * cost;
  check_interrupt(total);
  if (total < 2 * kLeastShare) return work(0, count);
  const double threads = std::min<double>(available_threads(), std::floor(total / kLeastShare));
  const auto parts =
      static_cast<uint64_t>(std::min<double>(count, threads * std::ceil(total / threads / kLargestShare)));
  run_tasks(parts, [&](uint64_t part) {
    work(static_cast<uword>(count * part / parts), static_cast<uword>(count * (part + 1) / parts));
  });
}

#endif

}  // namespace subspace
