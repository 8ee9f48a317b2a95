// The named values that cross between JavaScript and C++. A binding supplies `read` and `write`.
#pragma once

#include <functional>
#include <list>
#include <optional>
#include <string>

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

// Arrays are borrowed until the call returns, so a solver copies what it keeps. Nested values have dotted
// names: "kernel.type", "kernels.length", "kernels.0.type".
class Arguments {
 public:
  virtual ~Arguments() = default;

  // False for null and undefined.
  bool has(const std::string& name) const;
  double number(const std::string& name) const;
  uword count(const std::string& name) const { return static_cast<uword>(number(name)); }
  bool flag(const std::string& name) const { return number(name) != 0; }
  std::string text(const std::string& name) const;
  const vec& vector(const std::string& name) const;
  const uvec& indices(const std::string& name) const;
  const mat& matrix(const std::string& name) const;

  // For options whose null means "choose for me".
  double number_or(const std::string& name, double fallback) const { return has(name) ? number(name) : fallback; }
  uword count_or(const std::string& name, uword fallback) const { return has(name) ? count(name) : fallback; }
  std::optional<double> optional_number(const std::string& name) const;

  // A count that the data limits, such as nComponents. Too large a one is an error that gives `source` as the reason.
  // An absent one is `usual`, or the limit if that is less.
  uword count_up_to(const std::string& name, uword limit, const std::string& source,
                    uword usual = std::numeric_limits<uword>::max()) const;

 private:
  virtual Field read(const std::string& name) const = 0;
  Field expect(const std::string& name, Kind kind) const;

  mutable std::list<vec> vectors_;
  mutable std::list<uvec> indices_;
  mutable std::list<mat> matrices_;
};

class Results {
 public:
  virtual ~Results() = default;

  void number(const std::string& name, double value) { write(name, {Kind::number, 1, 1, &value}); }
  void text(const std::string& name, const std::string& value);
  void vector(const std::string& name, const vec& value);
  void indices(const std::string& name, const uvec& value);
  void matrix(const std::string& name, const mat& value);

  // Has `compute` overwrite a matrix of the given size, which natively is JavaScript's own memory: no copy is made.
  virtual void fill(const std::string& name, uword rows, uword cols, const std::function<void(mat&)>& compute);

 private:
  virtual void write(const std::string& name, const Field& field) = 0;
};

}  // namespace subspace
