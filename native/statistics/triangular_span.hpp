#pragma once

#include <functional>

#include "core/call.hpp"
#include "core/shortcuts.hpp"

namespace subspace {

// A shortcut past Reduction, for a method that any orthonormal basis of the samples' span serves. `learn` gets the
// centred samples in such a basis, and its directions are saved as "components" with "mean". Returns false, with
// nothing done, unless there are more features than samples and those are clearly independent.
bool try_in_triangular_span(const mat& X, Results& out, const std::function<mat(const mat&)>& learn);

}  // namespace subspace
