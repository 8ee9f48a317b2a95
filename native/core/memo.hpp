// The candidates of a search form the same Gram matrices, distances and eigenpairs from the same samples. Between the
// operations "openMemo" and "closeMemo", a thread keeps the latest few. The result is the same to the bit either way.
#pragma once

#include <functional>

#include "core/armadillo.hpp"

namespace subspace {

enum class Memo { gram, distances, eigenpairs };

// What `compute` gives, which must depend on nothing but `what` and the contents of A and B.
mat remembered(Memo what, const mat& A, const mat& B, const std::function<mat()>& compute);
bool is_remembering();

}  // namespace subspace
