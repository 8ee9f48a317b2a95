#include "methods/regression/dlsr.hpp"

#include "core/operations.hpp"

namespace subspace {

SUBSPACE_SOLVER(Dlsr);

}  // namespace subspace
