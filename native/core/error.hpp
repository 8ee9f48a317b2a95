#pragma once

#include <stdexcept>
#include <string>

namespace subspace {

// Reaches JavaScript as a SubspaceError with the same code.
struct Error : std::runtime_error {
  Error(const char* code, const std::string& message) : std::runtime_error(message), code(code) {}
  const char* code;
};

[[noreturn]] inline void fail_numerically(const std::string& message) { throw Error("NUMERICAL_FAILURE", message); }
[[noreturn]] inline void reject_data(const std::string& message) { throw Error("DEGENERATE_DATA", message); }
[[noreturn]] inline void reject_option(const std::string& message) { throw Error("INVALID_OPTION", message); }
[[noreturn]] inline void fail_internally(const std::string& message) { throw Error("INTERNAL", message); }

}  // namespace subspace
