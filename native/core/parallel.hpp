// Loops that are shared out among as many threads as the BLAS has. Each index must be independent of the others, so
// that the result does not depend on how many there are. WASM has one.
#pragma once

#include <functional>

#include "core/armadillo.hpp"

namespace subspace {

// Natively only.
int thread_count();

// Takes the indices from `first` up to `end`.
using RangeWork = std::function<void(uword first, uword end)>;

// On the BLAS's own threads, which start at once. So `work` must not call the BLAS, which would wait for them for ever.
// `cost` is that of one index, in values read or written.
void in_parallel(uword count, double cost, const RangeWork& work);

// On new threads, for work that takes milliseconds and may call the BLAS.
void in_new_threads(uword count, const RangeWork& work);

// The first, the last, the second, and so on: an order in which the columns of a triangle make equal shares.
inline uword from_both_ends(uword turn, uword count) { return turn % 2 == 0 ? turn / 2 : count - 1 - turn / 2; }

// Calls `visit` with the number of each column, in parallel.
template <typename Visit>
void for_each_column(const mat& A, Visit visit) {
  in_parallel(A.n_cols, A.n_rows, [&](uword first, uword end) {
    for (uword j = first; j < end; ++j) visit(j);
  });
}

}  // namespace subspace
