#pragma once

#include <functional>

#include "core/call.hpp"

namespace subspace {

// Saves as "components" and "mean" the directions that `learn` finds for the centred samples. With more features than
// samples it gets their coordinates in some orthonormal basis of their span, so it must not depend on which.
void learn_in_span(const mat& X, Results& out, const std::function<mat(const mat&)>& learn);

}  // namespace subspace
