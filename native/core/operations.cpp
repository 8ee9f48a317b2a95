#include "core/operations.hpp"

#include <cstring>

#include "core/threads.hpp"

namespace subspace {
namespace {

struct Table {
  std::map<std::string_view, Operation> operations;
  std::map<std::string_view, SolverFactory> solvers;
};

// Filled while the library loads and only read afterwards, so threads share it freely. It is never destroyed,
// because a worker may still be inside a call when the process exits.
Table& table() {
  static auto* const instance = new Table;
  return *instance;
}

}  // namespace

bool add_operation(const char* name, Operation operation) noexcept {
  return table().operations.emplace(name, operation).second;
}

bool add_solver(const char* name, SolverFactory factory) noexcept {
  return table().solvers.emplace(name, factory).second;
}

Solver& Session::solver(const Arguments& in) { return *solvers_.at(in.count("handle")); }

void Session::dispatch(std::string_view name, const Arguments& in, Results& out) {
  if (const auto operation = table().operations.find(name); operation != table().operations.end()) {
    operation->second(in, out);
  } else if (const auto factory = table().solvers.find(name); factory != table().solvers.end()) {
    solvers_[++next_handle_] = factory->second(in);
    out.number("handle", next_handle_);
    out.number("done", solvers_[next_handle_]->is_done() ? 1 : 0);
  } else if (name == "solver.step") {
    const Step step = solver(in).step();
    out.number("objective", step.objective);
    out.number("change", step.change);
  } else if (name == "solver.finish") {
    solver(in).finish(out);
  } else if (name == "solver.free") {
    solvers_.erase(in.count("handle"));
  } else {
    fail_internally("There is no operation \"" + std::string(name) +
                    "\". The compiled core may be older than the JavaScript.");
  }
}

std::optional<Error> Session::call(std::string_view name, const Arguments& in, Results& out) noexcept {
  try {
    // These two must work when memory has run out.
    name == "platform" || name == "solver.free" ? dispatch(name, in, out) : with_blas([&] { dispatch(name, in, out); });
    return std::nullopt;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return out_of_memory_;
  } catch (const std::length_error&) {
    return out_of_memory_;
  } catch (const std::exception& error) {
    // Armadillo takes a size beyond its 32 bits for a mistake of logic.
    if (std::strstr(error.what(), "size is too large") != nullptr) return out_of_memory_;
    return Error("INTERNAL", std::string(name) + ": " + error.what());
  }
}

}  // namespace subspace
