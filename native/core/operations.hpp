// The one table of what JavaScript may call. An operation enters it from its own file:
//
//   SUBSPACE_OPERATION(multiply)(const Arguments& in, Results& out) { ... }
//   SUBSPACE_SOLVER(Dlsr);
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "core/error.hpp"
#include "core/solver.hpp"

namespace subspace {

using Operation = void (*)(const Arguments& in, Results& out);
using SolverFactory = std::unique_ptr<Solver> (*)(const Arguments& in);

bool add_operation(const char* name, Operation operation) noexcept;
bool add_solver(const char* name, SolverFactory factory) noexcept;

template <typename Concrete>
std::unique_ptr<Solver> make_solver(const Arguments& in) {
  return std::make_unique<Concrete>(in);
}

#define SUBSPACE_OPERATION(name)                                                    \
  static void run_##name(const Arguments& in, Results& out);                        \
  [[maybe_unused]] static const bool has_##name = add_operation(#name, run_##name); \
  static void run_##name

#define SUBSPACE_SOLVER(Name) [[maybe_unused]] static const bool has_##Name = add_solver(#Name, make_solver<Name>)

// What one JavaScript thread has open. Calling a solver's name starts it and returns a `handle`, which
// "solver.step", "solver.finish" and "solver.free" take.
class Session {
 public:
  // Never throws, since neither binding can carry a C++ exception.
  std::optional<Error> call(std::string_view name, const Arguments& in, Results& out) noexcept;

 private:
  void dispatch(std::string_view name, const Arguments& in, Results& out);
  Solver& solver(const Arguments& in);

  std::map<uword, std::unique_ptr<Solver>> solvers_;
  uword next_handle_ = 0;
  // Made in advance, since copying it takes no memory.
  const Error out_of_memory_{"MEMORY_LIMIT", "Memory ran out. Use fewer rows or features."};
};

}  // namespace subspace
