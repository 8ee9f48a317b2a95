// The packed matrix product that every level-3 routine runs on.
#include "gemm.hpp"

#include <algorithm>

#include "simd.hpp"

namespace blas {
namespace {

// A 4×4 tile is eight accumulators. Wider tiles spill registers in V8 and run at half the speed.
constexpr int kTile = 4;
// Panels sized for the L1, L2 and L3 caches.
constexpr int kDepth = 256, kRows = 120, kCols = 1000;

alignas(16) double packed_a[kRows * kDepth];
alignas(16) double packed_b[kCols * kDepth];

// Lays out `rows` rows as strips of kTile, each one column after another, padded with zeros.
void pack(View source, int rows, int depth, double* target) {
  for (int first = 0; first < rows; first += kTile) {
    const View strip = source.from(first, 0);
    const int height = std::min(kTile, rows - first);
    int p = 0;
    if (height == kTile && strip.row_step == 1) {
      for (; p < depth; ++p, target += kTile) {
        store(target, load(&strip(0, p)));
        store(target + 2, load(&strip(2, p)));
      }
    } else if (height == kTile && strip.col_step == 1) {
      for (; p + 2 <= depth; p += 2, target += 2 * kTile) {
        for (int i = 0; i < kTile; i += 2) {
          const Pair upper = load(&strip(i, p)), lower = load(&strip(i + 1, p));
          store(target + i, Pair{upper[0], lower[0]});
          store(target + kTile + i, Pair{upper[1], lower[1]});
        }
      }
    }
    for (; p < depth; ++p) {
      for (int i = 0; i < kTile; ++i) *target++ = i < height ? strip(i, p) : 0;
    }
  }
}

// Adds alpha times the product of two strips to a whole column-major tile.
__attribute__((noinline)) void add_tile(int depth, double alpha, const double* a, const double* b, double* c,
                                        int leading) {
  Pair top[kTile] = {}, bottom[kTile] = {};
#pragma clang loop unroll_count(2)  // more, and V8 spills
  for (const double* end = a + depth * kTile; a != end; a += kTile, b += kTile) {
    const Pair a_top = load(a), a_bottom = load(a + 2);
    for (int j = 0; j < kTile; ++j) {
      const Pair factor = splat(b[j]);
      top[j] += a_top * factor;
      bottom[j] += a_bottom * factor;
    }
  }
  for (int j = 0; j < kTile; ++j, c += leading) {
    store(c, load(c) + alpha * top[j]);
    store(c + 2, load(c + 2) + alpha * bottom[j]);
  }
}

bool contains(Part part, int i, int j) { return part == Part::whole || (part == Part::lower ? i >= j : i <= j); }

struct Block {
  int first, end;
  int size() const { return end - first; }
};

void add_panels(Block rows, Block cols, int depth, double alpha, View C, Part part) {
  for (int j = cols.first; j < cols.end; j += kTile) {
    const double* b = packed_b + (j - cols.first) * depth;
    for (int i = rows.first; i < rows.end; i += kTile) {
      // Tiles are aligned with the diagonal, so only those on it are cut by a triangle.
      if (!contains(part, i, j)) continue;
      const double* a = packed_a + (i - rows.first) * depth;
      const int height = std::min(kTile, rows.end - i), width = std::min(kTile, cols.end - j);
      if (height == kTile && width == kTile && C.row_step == 1 && (part == Part::whole || i != j)) {
        add_tile(depth, alpha, a, b, &C(i, j), C.col_step);
        continue;
      }
      double tile[kTile * kTile] = {};
      add_tile(depth, alpha, a, b, tile, kTile);
      for (int q = 0; q < width; ++q) {
        for (int p = 0; p < height; ++p) {
          if (contains(part, i + p, j + q)) C(i + p, j + q) += tile[q * kTile + p];
        }
      }
    }
  }
}

}  // namespace

void scale(int m, int n, double beta, View C, Part part) {
  if (beta == 1) return;
  for (int j = 0; j < n; ++j) {
    double* column = &C(0, j);
    const int first = part == Part::lower ? j : 0, end = part == Part::upper ? j + 1 : m;
    if (beta == 0) {
      std::fill(column + first, column + end, 0.0);
    } else {
      for (int i = first; i < end; ++i) column[i] *= beta;
    }
  }
}

void add_product(int m, int n, int k, double alpha, View A, View B, View C, Part part) {
  if (C.row_step != 1 && C.col_step == 1 && part == Part::whole)
    return add_product(n, m, k, alpha, B.t(), A.t(), C.t());
  for (int j = 0; j < n; j += kCols) {
    const Block cols{j, std::min(j + kCols, n)};
    for (int p = 0; p < k; p += kDepth) {
      const int depth = std::min(kDepth, k - p);
      pack(B.from(p, j).t(), cols.size(), depth, packed_b);
      for (int i = 0; i < m; i += kRows) {
        const Block rows{i, std::min(i + kRows, m)};
        pack(A.from(i, p), rows.size(), depth, packed_a);
        add_panels(rows, cols, depth, alpha, C, part);
      }
    }
  }
}

}  // namespace blas
