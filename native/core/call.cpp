#include "core/call.hpp"

#include "core/error.hpp"

namespace subspace {
namespace {

// Armadillo has no read-only view of foreign memory; callers only ever get a const reference to the result.
template <typename Element>
Element* borrow(const Field& field) {
  return const_cast<Element*>(static_cast<const Element*>(field.data));
}

}  // namespace

size_t Field::bytes() const {
  const size_t element = kind == Kind::text ? 1 : kind == Kind::indices ? sizeof(uword) : sizeof(double);
  return element * rows * cols;
}

Field Arguments::expect(Name name, Kind kind) const {
  const Field field = read(name.text);
  if (field.kind != kind)
    fail_internally("The argument \"" + std::string(name.text) + "\" is missing or of the wrong type.");
  return field;
}

bool Arguments::has(Name name) const { return read(name.text).kind != Kind::absent; }

double Arguments::number(Name name) const { return *borrow<double>(expect(name, Kind::number)); }

std::optional<double> Arguments::optional_number(Name name) const {
  return has(name) ? std::optional(number(name)) : std::nullopt;
}

uword Arguments::count_up_to(Name name, uword limit, const std::string& source, uword usual) const {
  const uword wanted = count_or(name, std::min(usual, limit));
  if (wanted <= limit) return wanted;
  reject_option("The option " + std::string(name.text) + " is " + std::to_string(wanted) +
                ", but here it can be at most " + std::to_string(limit) + ", " + source + ".");
}

std::string Arguments::text(Name name) const {
  const Field field = expect(name, Kind::text);
  return {borrow<char>(field), field.rows};
}

const vec& Arguments::vector(Name name) const {
  const Field field = expect(name, Kind::vector);
  return vectors_.emplace_back(borrow<double>(field), field.rows, false, true);
}

const uvec& Arguments::indices(Name name) const {
  const Field field = expect(name, Kind::indices);
  return indices_.emplace_back(borrow<uword>(field), field.rows, false, true);
}

const mat& Arguments::matrix(Name name) const {
  const Field field = expect(name, Kind::matrix);
  return matrices_.emplace_back(borrow<double>(field), field.rows, field.cols, false, true);
}

void Results::number(Name name, double value) { write(name.text, {Kind::number, 1, 1, &value}); }

void Results::text(Name name, std::string_view value) {
  write(name.text, {Kind::text, static_cast<uword>(value.size()), 1, value.data()});
}

void Results::vector(Name name, const vec& value) { write(name.text, {Kind::vector, value.n_elem, 1, value.memptr()}); }

void Results::indices(Name name, const uvec& value) {
  write(name.text, {Kind::indices, value.n_elem, 1, value.memptr()});
}

void Results::matrix(Name name, const mat& value) {
  write(name.text, {Kind::matrix, value.n_rows, value.n_cols, value.memptr()});
}

void Results::fill(const std::string& name, uword rows, uword cols, const std::function<void(mat&)>& compute) {
  mat value(rows, cols, arma::fill::none);
  compute(value);
  matrix(name, value);
}

}  // namespace subspace
