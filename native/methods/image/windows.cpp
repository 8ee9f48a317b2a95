#include "methods/image/windows.hpp"

#include "linalg/vectors.hpp"

namespace subspace {

WindowHistograms::WindowHistograms(WindowAxis down, WindowAxis across)
    : down(down), across(across), log_counts_(down.size * across.size + 1), seen_(log_counts_.n_elem) {
  for (uword count = 0; count < log_counts_.n_elem; ++count) log_counts_[count] = std::log(1.0 + count);
}

void WindowHistograms::raise(const Codes& codes, uword top, double* histograms, size_t stride) {
  counts_.resize(codes.bins);
  uword *counts = counts_.data(), *seen = seen_.data();
  const size_t width = across.size, windows = across.count_in(codes.plane.n_rows);
  for (size_t window = 0; window < windows; ++window, histograms += stride) {
    size_t distinct = 0;
    for (uword y = top; y < top + down.size; ++y) {
      const uword* line = codes.plane.colptr(y) + window * across.step;
      for (size_t x = 0; x < width; ++x) {
        const uword code = seen[distinct] = line[x];
        distinct += static_cast<size_t>(counts[code]++ == 0);
      }
    }
    for (size_t i = 0; i < distinct; ++i) {
      const uword code = seen[i];
      histograms[code] = std::max(histograms[code], log_counts_[counts[code]]);
      counts[code] = 0;
    }
  }
}

void normalize_part(double* part, uword length) {
  mat column(part, length, 1, false, true);
  normalize_columns(column);
}

}  // namespace subspace
