#pragma once

#include <stdexcept>
#include <string>

namespace subspace {

// Reaches JavaScript as a SubspaceError with the same code.
struct Error : std::runtime_error {
  Error(const char* code, const std::string& message) : std::runtime_error(message), code(code) {}
  const char* code;
};

// A message is a std::string or a literal, and a literal costs its caller no string of its own.
template <typename Text>
[[noreturn]] void fail_numerically(Text message) {
  throw Error("NUMERICAL_FAILURE", message);
}
template <typename Text>
[[noreturn]] void reject_data(Text message) {
  throw Error("DEGENERATE_DATA", message);
}
template <typename Text>
[[noreturn]] void reject_option(Text message) {
  throw Error("INVALID_OPTION", message);
}
template <typename Text>
[[noreturn]] void fail_internally(Text message) {
  throw Error("INTERNAL", message);
}

}  // namespace subspace
