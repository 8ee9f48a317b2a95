#pragma once

#include "core/call.hpp"

namespace subspace {

// The rows that each view takes in a matrix of joined views, from "viewWidths" among the arguments.
inline std::vector<arma::span> view_spans(const Arguments& in) {
  std::vector<arma::span> spans;
  for (uword view = 0, first = 0; view < in.count("viewWidths.length"); ++view) {
    spans.emplace_back(first, first + in.count("viewWidths." + std::to_string(view)) - 1);
    first = spans.back().b + 1;
  }
  return spans;
}

}  // namespace subspace
