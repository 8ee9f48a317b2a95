// The scheme of Goto and van de Geijn (2008): a block of the left factor is copied into panels that stay in the
// second-level cache, and a tile of the result stays in registers while a panel meets a few columns of the right one.
#include "host/avx512.hpp"

#ifdef SUBSPACE_AVX512

// GCC 12 warns of the placeholders within its own intrinsics.
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <immintrin.h>

#include <array>
#include <memory>
#include <utility>

#include "core/memory.hpp"

#define WIDE __attribute__((target("avx512f")))
#define UNROLLED _Pragma("GCC unroll 8")

namespace subspace::blas::avx512 {
namespace {

// A tile takes 24 of the 32 registers. A block is half a megabyte, and a panel of the largest triangle 24 kB.
constexpr int kLanes = 8, kTileRows = 3 * kLanes, kTileCols = 8;
constexpr int kDepth = 256, kBlockRows = 264, kStripCols = 96, kLargestTriangle = 128;

// Always of one size, so that a thread gets back the block that it last freed.
auto work_space() {
  void* memory = acquire_memory(sizeof(double) * (kBlockRows + kStripCols) * kDepth);
  if (memory == nullptr) throw std::bad_alloc();
  return std::unique_ptr<double, void (*)(void*)>(static_cast<double*>(memory), release_memory);
}

// The bits below `count`, for a count of any size.
unsigned first_bits(int count) { return (1U << std::clamp(count, 0, kTileRows)) - 1; }

// The length of the pieces, when `length` is cut evenly into the fewest of at most `most`, in multiples of `unit`.
int even_piece(int length, int most, int unit) {
  const int pieces = (length - 1) / most + 1;
  return ((length - 1) / pieces / unit + 1) * unit;
}

// Writes the transpose of up to 8×8 numbers, of which `lines` runs of `length` are read, and pads it with zeros to
// runs of `padded`.
WIDE void transpose(const double* from, ptrdiff_t from_stride, int lines, int length, double* to, ptrdiff_t to_stride,
                    int padded) {
  __m512d a[8], b[8];
  const __mmask8 read = first_bits(length), written = first_bits(padded);
  UNROLLED for (int i = 0; i < 8; ++i) a[i] = _mm512_maskz_loadu_pd(i < lines ? read : 0, from + i * from_stride);
  UNROLLED for (int i = 0; i < 4; ++i) {
    b[i] = _mm512_unpacklo_pd(a[2 * i], a[2 * i + 1]);
    b[i + 4] = _mm512_unpackhi_pd(a[2 * i], a[2 * i + 1]);
  }
  UNROLLED for (int i = 0; i < 4; ++i) {
    a[i] = _mm512_shuffle_f64x2(b[2 * i], b[2 * i + 1], 0x88);
    a[i + 4] = _mm512_shuffle_f64x2(b[2 * i], b[2 * i + 1], 0xdd);
  }
  UNROLLED for (int i = 0; i < 4; ++i) {
    b[i] = _mm512_shuffle_f64x2(a[2 * i], a[2 * i + 1], 0x88);
    b[i + 4] = _mm512_shuffle_f64x2(a[2 * i], a[2 * i + 1], 0xdd);
  }
  UNROLLED for (int i = 0; i < 8; ++i) {
    if (i < length) _mm512_mask_storeu_pd(to + i * to_stride, written, b[i]);
  }
}

// Where row i starts, among panels of this depth.
int place_of(int i, int depth) { return i / kTileRows * kTileRows * depth + i % kTileRows; }

// Copies A into panels of kTileRows rows, each a matrix of its own, with zeros up to the end of the last register.
WIDE void pack(int rows, int depth, Factor A, double* panels) {
  const auto place = [=](int i, int p) { return panels + place_of(i, depth) + p * kTileRows; };
  const ptrdiff_t stride = A.stride;
  if (A.is_transposed) {
    for (int i = 0; i < rows; i += kLanes) {
      for (int p = 0; p < depth; p += kLanes) {
        transpose(A.first + p + i * stride, stride, rows - i, depth - p, place(i, p), kTileRows, kLanes);
      }
    }
    return;
  }
  for (int first = 0; first < depth; first += 8) {
    for (int i = 0; i < rows; i += kLanes) {
      const __mmask8 mask = first_bits(rows - i);
      double* to = place(i, 0);
      for (ptrdiff_t p = first; p < std::min(first + 8, depth); ++p) {
        _mm512_store_pd(to + p * kTileRows, _mm512_maskz_loadu_pd(mask, A.first + i + p * stride));
      }
    }
  }
}

// The reverse, for one panel.
WIDE void unpack(int rows, int depth, const double* panel, Target A) {
  for (int p = 0; p < depth; p += A.is_transposed ? kLanes : 1) {
    for (int i = 0; i < rows; i += kLanes) {
      const double* from = panel + p * kTileRows + i;
      if (A.is_transposed) {
        transpose(from, kTileRows, depth - p, rows - i, A.from(i, p).first, A.stride, depth - p);
      } else {
        _mm512_mask_storeu_pd(A.from(i, p).first, first_bits(rows - i), _mm512_load_pd(from));
      }
    }
  }
}

// C ← α·panel·B + βC. Column j of it is written from row `diagonal` + j on.
struct Tile {
  int rows, cols, depth, diagonal;
  double alpha, beta;
  const double* panel;
  Factor B;
  Target C;
};
constexpr int kNoDiagonal = -kTileCols;

template <int kRegisters, int kCols>
WIDE void multiply_tile(const Tile& tile) {
  const ptrdiff_t down = tile.B.is_transposed ? tile.B.stride : 1, across = tile.B.is_transposed ? 1 : tile.B.stride;
  const ptrdiff_t stride = tile.C.stride;
  double* const c = tile.C.first;
  __m512d sums[kCols][kRegisters];
  UNROLLED for (int j = 0; j < kCols; ++j) {
    UNROLLED for (int r = 0; r < kRegisters; ++r) {
      sums[j][r] = _mm512_setzero_pd();
      __builtin_prefetch(c + j * stride + r * kLanes, 1);
    }
  }
  const double *a = tile.panel, *b = tile.B.first;
  for (int left = tile.depth; left > 0; --left, a += kTileRows, b += down) {
    __m512d column[kRegisters];
    UNROLLED for (int r = 0; r < kRegisters; ++r) column[r] = _mm512_load_pd(a + r * kLanes);
    UNROLLED for (int j = 0; j < kCols; ++j) {
      const __m512d factor = _mm512_set1_pd(b[j * across]);
      UNROLLED for (int r = 0; r < kRegisters; ++r) sums[j][r] = _mm512_fmadd_pd(column[r], factor, sums[j][r]);
    }
  }
  const __m512d alpha = _mm512_set1_pd(tile.alpha), beta = _mm512_set1_pd(tile.beta);
  const unsigned inside = first_bits(tile.rows), kept = tile.beta == 0 ? 0 : ~0U;  // C may hold anything if β is 0
  const int diagonal = tile.diagonal;
  UNROLLED for (int j = 0; j < kCols; ++j) {
    const unsigned written = inside & (~0U << std::max(diagonal + j, 0));
    UNROLLED for (int r = 0; r < kRegisters; ++r) {
      double* to = c + j * stride + r * kLanes;
      const __m512d old = _mm512_maskz_loadu_pd((written & kept) >> (r * kLanes), to);
      _mm512_mask_storeu_pd(to, written >> (r * kLanes), _mm512_fmadd_pd(alpha, sums[j][r], beta * old));
    }
  }
}

template <size_t... kShape>
constexpr auto tile_routines(std::index_sequence<kShape...> /*unused*/) {
  return std::array{multiply_tile<kShape / kTileCols + 1, kShape % kTileCols + 1>...};
}

void compute(const Tile& tile) {
  static constexpr auto kRoutines = tile_routines(std::make_index_sequence<kTileRows / kLanes * kTileCols>());
  kRoutines[(tile.rows - 1) / kLanes * kTileCols + tile.cols - 1](tile);
}

// The share of a few columns of a panel in each other, by substitution.
WIDE void apply_small_triangle(int order, const Triangle& triangle, Factor T, double* columns) {
  const bool is_ascending = triangle.is_upper == triangle.is_inverted;
  for (int turn = 0; turn < order; ++turn) {
    const int j = is_ascending ? turn : order - 1 - turn;
    const double pivot = triangle.is_unit ? 1 : *T.from(j, j).first;
    const double before = triangle.is_inverted ? -1 : pivot, after = triangle.is_inverted ? -1 / pivot : 1;
    __m512d sums[3];
    UNROLLED for (int r = 0; r < 3; ++r) sums[r] = before * _mm512_load_pd(columns + j * kTileRows + r * kLanes);
    for (int p = triangle.is_upper ? 0 : j + 1; p < (triangle.is_upper ? j : order); ++p) {
      const __m512d factor = _mm512_set1_pd(*T.from(p, j).first);
      UNROLLED for (int r = 0; r < 3; ++r) {
        sums[r] = _mm512_fmadd_pd(_mm512_load_pd(columns + p * kTileRows + r * kLanes), factor, sums[r]);
      }
    }
    UNROLLED for (int r = 0; r < 3; ++r) _mm512_store_pd(columns + j * kTileRows + r * kLanes, after * sums[r]);
  }
}

// A solve needs the columns that it has finished, and a product those that it has not yet touched.
void apply_to_panel(int rows, int n, const Triangle& triangle, double* panel) {
  const auto& [T, is_upper, is_unit, is_inverted] = triangle;
  const int groups = (n - 1) / kTileCols + 1;
  for (int turn = 0; turn < groups; ++turn) {
    const int j = kTileCols * (is_upper == is_inverted ? turn : groups - 1 - turn), cols = std::min(kTileCols, n - j);
    const Range others = is_upper ? Range{0, j} : Range{j + cols, n - j - cols};
    double* own = panel + j * kTileRows;
    if (!is_inverted) apply_small_triangle(cols, triangle, T.from(j, j), own);
    compute({rows, cols, others.size, kNoDiagonal, is_inverted ? -1.0 : 1.0, 1, panel + others.first * kTileRows,
             T.from(others.first, j), Target{own, kTileRows}});
    if (is_inverted) apply_small_triangle(cols, triangle, T.from(j, j), own);
  }
}

// C ← αAB + βC, or with `is_lower` the lower triangle of that for B = Aᵀ.
struct Product {
  bool is_lower;
  double alpha, beta;
  Factor A, B;
  Target C;

  void compute_all(int m, int n, int k) const {
    const auto space = work_space();
    const int most_rows = even_piece(m, kBlockRows, kTileRows), most_depth = even_piece(k, kDepth, kLanes);
    for (int p = 0; p < k; p += most_depth) {
      for (int top = 0; top < m; top += most_rows) {
        const Range rows{top, std::min(most_rows, m - top)};
        add_block(rows, is_lower ? top + rows.size : n, {p, std::min(most_depth, k - p)}, space.get());
      }
    }
  }

  // The share of one block of A in the first `width` columns.
  void add_block(Range rows, int width, Range common, double* block) const {
    const int top = rows.first, p = common.first, depth = common.size, outside = is_lower ? top : width;
    double* const strip = block + kBlockRows * kDepth;
    pack(rows.size, depth, A.from(top, p), block);
    // Columns of B are read where they lie, unless they are rows of the block or their entries are far apart.
    const auto columns_from = [&](int j) {
      if (j >= outside) return Factor{block + place_of(j - top, depth), kTileRows, true};
      if (!B.is_transposed) return B.from(p, j);
      if (j % kStripCols == 0) pack(std::min(kStripCols, outside - j), depth, B.from(p, j).t(), strip);
      return Factor{strip + place_of(j % kStripCols, depth), kTileRows, true};
    };
    for (int j = 0; j < width; j += kTileCols) {
      const Factor columns = columns_from(j);
      const int diagonal = is_lower ? j - top : kNoDiagonal;
      for (int i = std::max(diagonal, 0), height = 0; i < rows.size; i += height) {
        height = std::min(kTileRows - i % kTileRows, rows.size - i);
        compute({height, std::min(kTileCols, width - j), depth, diagonal - i, alpha, p == 0 ? beta : 1,
                 block + place_of(i, depth), columns, C.from(top + i, j)});
      }
    }
  }
};

}  // namespace

void multiply(int m, int n, int k, double alpha, Factor A, Factor B, double beta, Target C) {
  if (C.is_transposed) return Product{false, alpha, beta, B.t(), A.t(), C.t()}.compute_all(n, m, k);
  Product{false, alpha, beta, A, B, C}.compute_all(m, n, k);
}

void update_lower(int n, int k, double alpha, Factor A, double beta, Target C) {
  Product{true, alpha, beta, A, A.t(), C}.compute_all(n, n, k);
}

void apply_from_right(int m, int n, const Triangle& triangle, Target B) {
  const Factor T = triangle.T;
  if (n <= kLargestTriangle) {
    const auto space = work_space();
    std::fill_n(space.get(), n * kTileRows, 0.0);
    for (int i = 0; i < m; i += kTileRows) {
      const int rows = std::min(kTileRows, m - i);
      pack(rows, n, B.from(i, 0).read_only(), space.get());
      apply_to_panel(rows, n, triangle, space.get());
      unpack(rows, n, space.get(), B.from(i, 0));
    }
    return;
  }
  // One half of the columns, the source, has a share in the other.
  const int half = (n / 2 + kTileRows / 2) / kTileRows * kTileRows;
  Range source{0, half}, sink{half, n - half};
  if (!triangle.is_upper) std::swap(source, sink);
  const auto apply_to = [&](Range own) {
    Triangle corner = triangle;
    corner.T = T.from(own.first, own.first);
    apply_from_right(m, own.size, corner, B.from(0, own.first));
  };
  apply_to(triangle.is_inverted ? source : sink);
  avx512::multiply(m, sink.size, source.size, triangle.is_inverted ? -1 : 1, B.from(0, source.first).read_only(),
                   T.from(source.first, sink.first), 1, B.from(0, sink.first));
  apply_to(triangle.is_inverted ? sink : source);
}

}  // namespace subspace::blas::avx512

#endif
