// Loops that are shared out among the threads of core/threads.hpp. Each index must be independent of the others, so
// that the result does not depend on how many there are. WASM has one.
#pragma once

#include <functional>

#include "core/armadillo.hpp"
#include "core/threads.hpp"

namespace subspace {

// Takes the indices from `first` up to `end`.
using RangeWork = std::function<void(uword first, uword end)>;

// `cost` is that of one index, in values read or written.
void in_parallel(uword count, double cost, const RangeWork& work);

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
