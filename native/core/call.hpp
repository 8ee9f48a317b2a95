// The named values that cross between JavaScript and C++. A binding supplies `read` and `write`.
#pragma once

#include <functional>
#include <list>
#include <optional>
#include <string>
#include <string_view>

#include "core/armadillo.hpp"

namespace subspace {

// Keep in step with src/backend/wasm.ts.
enum class Kind : int { absent, number, text, vector, indices, matrix };

// A view of one value. A matrix is column-major; anything else has `rows` elements and one column.
struct Field {
  Kind kind = Kind::absent;
  uword rows = 0;
  uword cols = 1;
  const void* data = nullptr;

  size_t bytes() const;
};

// A borrowed name. Making and destroying a std::string at each of a thousand calls would enlarge the WASM module.
struct Name {
  Name(const char* text) : text(text) {}
  Name(const std::string& text) : text(text.c_str()) {}
  const char* text;
};

// Arrays are borrowed until the call returns, so a solver copies what it keeps. Nested values have dotted
// names: "kernel.type", "kernels.length", "kernels.0.type".
class Arguments {
 public:
  virtual ~Arguments() = default;

  // False for null and undefined.
  bool has(Name name) const;
  double number(Name name) const;
  uword count(Name name) const { return static_cast<uword>(number(name)); }
  bool flag(Name name) const { return number(name) != 0; }
  std::string text(Name name) const;
  const vec& vector(Name name) const;
  const uvec& indices(Name name) const;
  const mat& matrix(Name name) const;

  // For options whose null means "choose for me".
  double number_or(Name name, double fallback) const { return has(name) ? number(name) : fallback; }
  uword count_or(Name name, uword fallback) const { return has(name) ? count(name) : fallback; }
  std::optional<double> optional_number(Name name) const;

  // A count that the data limits, such as nComponents. Too large a one is an error that gives `source` as the reason.
  // An absent one is `usual`, or the limit if that is less.
  uword count_up_to(Name name, uword limit, const std::string& source,
                    uword usual = std::numeric_limits<uword>::max()) const;

 private:
  virtual Field read(const std::string& name) const = 0;
  Field expect(Name name, Kind kind) const;

  mutable std::list<vec> vectors_;
  mutable std::list<uvec> indices_;
  mutable std::list<mat> matrices_;
};

class Results {
 public:
  virtual ~Results() = default;

  void number(Name name, double value);
  void text(Name name, std::string_view value);
  void vector(Name name, const vec& value);
  void indices(Name name, const uvec& value);
  void matrix(Name name, const mat& value);

  // Has `compute` overwrite a matrix of the given size, which natively is JavaScript's own memory: no copy is made.
  virtual void fill(const std::string& name, uword rows, uword cols, const std::function<void(mat&)>& compute);

 private:
  virtual void write(const std::string& name, const Field& field) = 0;
};

}  // namespace subspace
