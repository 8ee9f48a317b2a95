// Products of matrices, cut into tasks. An empty result never reaches the BLAS: its stride may be 0, for which some
// libraries end the process.
#include <vector>

#include "host/avx512.hpp"
#include "host/blas.hpp"
#include "host/library.hpp"

namespace subspace::blas {
namespace {

// For the smallest and thinnest products, OpenBLAS has kernels that copy nothing.
bool suits_own_product(int m, int n, int k, Factor A) {
  const double work = 1.0 * m * n * k;
  return avx512::is_in_use() && std::min(m, n) > 12 && (A.is_transposed ? work > 2e4 : m > 48 && work > 1e6);
}

void multiply_whole(int m, int n, int k, double alpha, Factor A, Factor B, double beta, Target C) {
  if (m == 0 || n == 0) return;
  if constexpr (avx512::kIsCompiled) {
    if (suits_own_product(m, n, k, A)) return avx512::multiply(m, n, k, alpha, A, B, beta, C);
  }
  cblas_dgemm(kColumnMajor, A.flag(), B.flag(), m, n, k, alpha, A.first, A.stride, B.first, B.stride, beta, C.first,
              C.stride);
}

// The BLAS copies both factors into its own layout, which for a product with few rows or columns, such as one for each
// class, takes longer than the arithmetic. It may have kernels that copy nothing, but keeps them for small products.
bool suits_tiles(int m, int n, int k, Factor A, Factor B) {
  if (1.0 * m * n * k < 2e4 || !has_copy_free_products() || suits_own_product(m, n, k, A)) return false;
  return A.is_transposed ? !B.is_transposed && std::min(m, n) <= 32 && k >= 64 : std::min(m, n) <= 48;
}

// So a thin product is handed over as many small ones, within the sizes that OpenBLAS counts as small.
void multiply_in_tiles(int m, int n, int k, double alpha, Factor A, Factor B, double beta, Target C) {
  const bool is_long_in_rows = m > n;
  const int length = std::max(m, n), width = std::min(m, n);
  const int tile = A.is_transposed ? std::min(96, 1200 / width / 4 * 4) : 96;
  // A factor that is read across its stride is taken in shorter runs.
  const bool is_strided = is_long_in_rows ? !A.is_transposed : B.is_transposed;
  const int depth = is_strided ? 64 : std::min(512, 1000000 / (tile * width) / 8 * 8);
  const size_t tasks = length < 2 * tile ? 1 : task_count(1.0 * m * n * k, 4e6);
  const auto multiply_tile = [&](int start, int run, int p) {
    const int i = is_long_in_rows ? start : 0, j = is_long_in_rows ? 0 : start;
    multiply_whole(is_long_in_rows ? run : m, is_long_in_rows ? n : run, std::min(depth, k - p), alpha, A.from(i, p),
                   B.from(p, j), p == 0 ? beta : 1, C.from(i, j));
  };
  run_tasks(tasks, [&](size_t task) {
    const auto [first, size] = piece_of(length, tasks, task);
    for (int p = 0; p < k; p += depth) {
      for (int start = first; start < first + size; start += tile) {
        multiply_tile(start, std::min(tile, first + size - start), p);
      }
    }
  });
}

// A small result of long factors, such as the Gram matrix of a few wide samples, is best cut along the common side.
bool suits_partial_sums(int m, int n, int k, size_t tasks) {
  return k >= 4.0 * std::max(m, n) && static_cast<double>(tasks) * m * n <= 4e6;
}

// `add(range, β, target)` takes a range of the common side. The first goes straight into C, and the rest are added to
// it in order, in the rows that `rows_of(column)` gives.
template <typename Add, typename RowsOf>
void sum_in_parts(int m, int n, int k, size_t tasks, double beta, Target C, Add add, RowsOf rows_of) {
  const size_t size = static_cast<size_t>(m) * n;
  std::vector<double> sums((tasks - 1) * size);
  const auto part = [&](size_t task) { return task == 0 ? C : Target{sums.data() + (task - 1) * size, m}; };
  run_tasks(tasks, [&](size_t task) { add(piece_of(k, tasks, task), task == 0 ? beta : 1, part(task)); });
  for (size_t task = 1; task < tasks; ++task) {
    for (int j = 0; j < n; ++j) {
      const Range rows = rows_of(j);
      double* total = C.from(rows.first, j).first;
      std::transform(total, total + rows.size, part(task).from(rows.first, j).first, total, std::plus<>());
    }
  }
}

// Each task has a block of C and copies its own parts of the factors, so blocks that are nearly square copy least.
size_t rows_of_grid(int m, int n, size_t tasks) {
  const auto copied = [&](size_t rows) {
    return 1.0 * m / static_cast<double>(rows) + 1.0 * n * static_cast<double>(rows) / static_cast<double>(tasks);
  };
  size_t best = 1;
  for (size_t rows = 2; rows <= tasks; ++rows) {
    if (tasks % rows == 0 && copied(rows) < copied(best)) best = rows;
  }
  return best;
}

// A task has a strip of columns: `square` updates its block on the diagonal, and `rectangle` the rest of it.
template <typename Square, typename Rectangle>
void update_in_strips(Flag triangle, int n, size_t tasks, Square square, Rectangle rectangle) {
  if (tasks == 1) return square(Range{0, n});
  run_tasks(tasks, [&](size_t task) {
    const Range strip = strip_of(n, triangle == kLower, tasks, task);
    const int end = strip.first + strip.size;
    square(strip);
    rectangle(triangle == kLower ? Range{end, n - end} : Range{0, strip.first}, strip);
  });
}

Flag triangle_of(const char* uplo) { return is(uplo, 'L') ? kLower : kUpper; }

}  // namespace

void multiply(int m, int n, int k, double alpha, Factor A, Factor B, double beta, Target C) {
  if (suits_tiles(m, n, k, A, B)) return multiply_in_tiles(m, n, k, alpha, A, B, beta, C);
  const size_t tasks = task_count(1.0 * m * n * k);
  if (tasks == 1) return multiply_whole(m, n, k, alpha, A, B, beta, C);
  if (suits_partial_sums(m, n, k, tasks)) {
    const auto add = [&](Range part, double keep, Target sum) {
      multiply_whole(m, n, part.size, alpha, A.from(0, part.first), B.from(part.first, 0), keep, sum);
    };
    return sum_in_parts(m, n, k, tasks, beta, C, add, [&](int) { return Range{0, m}; });
  }
  const size_t down = rows_of_grid(m, n, tasks);
  run_tasks(tasks, [&](size_t task) {
    const Range rows = piece_of(m, down, task % down), cols = piece_of(n, tasks / down, task / down);
    multiply_whole(rows.size, cols.size, k, alpha, A.from(rows.first, 0), B.from(0, cols.first), beta,
                   C.from(rows.first, cols.first));
  });
}

void rank_update(Flag triangle, int n, int k, double alpha, Factor A, double beta, Target C) {
  if (n == 0) return;
  const auto whole = [&](int order, int depth, Factor part, double keep, Target sum) {
    if constexpr (avx512::kIsCompiled) {
      if (avx512::is_in_use() && triangle == kLower && order > 0 && depth > 0) {
        return avx512::update_lower(order, depth, alpha, part, keep, sum);
      }
    }
    cblas_dsyrk(kColumnMajor, triangle, A.flag(), order, depth, alpha, part.first, A.stride, keep, sum.first,
                sum.stride);
  };
  const size_t tasks = task_count(0.5 * n * n * k);
  if (tasks > 1 && suits_partial_sums(n, n, k, tasks)) {
    const auto add = [&](Range part, double keep, Target sum) {
      whole(n, part.size, A.from(0, part.first), keep, sum);
    };
    const auto rows_of = [&](int j) { return triangle == kLower ? Range{j, n - j} : Range{0, j + 1}; };
    return sum_in_parts(n, n, k, tasks, beta, C, add, rows_of);
  }
  update_in_strips(
      triangle, n, tasks,
      [&](Range own) { whole(own.size, k, A.from(own.first, 0), beta, C.from(own.first, own.first)); },
      [&](Range rows, Range cols) {
        multiply_whole(rows.size, cols.size, k, alpha, A.from(rows.first, 0), A.from(cols.first, 0).t(), beta,
                       C.from(rows.first, cols.first));
      });
}

void apply_triangle(decltype(cblas_dtrsm)* routine, Flag side, Flag triangle, Flag diagonal, int m, int n, double alpha,
                    Factor T, Target B) {
  if (m == 0 || n == 0) return;
  const auto whole = [&](int rows, int cols, Target part) {
    if constexpr (avx512::kIsCompiled) {
      if (avx512::is_in_use() && alpha == 1) {
        // TB is the transpose of BᵀTᵀ.
        const Factor right = side == kLeft ? T.t() : T;
        const avx512::Triangle own{right, (triangle == kUpper) != right.is_transposed, diagonal == kUnit,
                                   routine == cblas_dtrsm};
        return side == kLeft ? avx512::apply_from_right(cols, rows, own, part.t())
                             : avx512::apply_from_right(rows, cols, own, part);
      }
    }
    routine(kColumnMajor, side, triangle, T.flag(), diagonal, rows, cols, alpha, T.first, T.stride, part.first,
            B.stride);
  };
  // B's columns are independent of each other if T is on the left, and its rows if T is on the right.
  const int order = side == kLeft ? m : n, length = side == kLeft ? n : m;
  const size_t tasks = std::min<size_t>(task_count(0.5 * order * order * length), std::max(length / 8, 1));
  if (tasks == 1) return whole(m, n, B);
  run_tasks(tasks, [&](size_t task) {
    const auto [first, size] = piece_of(length, tasks, task);
    side == kLeft ? whole(m, size, B.from(0, first)) : whole(size, n, B.from(first, 0));
  });
}

// Fortran also passes the length of each flag, last. Those are not needed.
extern "C" {

void dgemm_(const char* transa, const char* transb, const int* m, const int* n, const int* k, const double* alpha,
            const double* a, const int* lda, const double* b, const int* ldb, const double* beta, double* c,
            const int* ldc) {
  multiply(*m, *n, *k, *alpha, factor(a, lda, transa), factor(b, ldb, transb), *beta, {c, *ldc});
}

void dsyrk_(const char* uplo, const char* trans, const int* n, const int* k, const double* alpha, const double* a,
            const int* lda, const double* beta, double* c, const int* ldc) {
  rank_update(triangle_of(uplo), *n, *k, *alpha, factor(a, lda, trans), *beta, {c, *ldc});
}

void dsyr2k_(const char* uplo, const char* trans, const int* n, const int* k, const double* alpha, const double* a,
             const int* lda, const double* b, const int* ldb, const double* beta, double* c, const int* ldc) {
  const Factor A = factor(a, lda, trans), B{b, *ldb, A.is_transposed};
  const Target C{c, *ldc};
  const auto square = [&](Range own) {
    cblas_dsyr2k(kColumnMajor, triangle_of(uplo), A.flag(), own.size, *k, *alpha, A.from(own.first, 0).first, *lda,
                 B.from(own.first, 0).first, *ldb, *beta, C.from(own.first, own.first).first, *ldc);
  };
  const auto rectangle = [&](Range rows, Range cols) {
    const Target block = C.from(rows.first, cols.first);
    multiply_whole(rows.size, cols.size, *k, *alpha, A.from(rows.first, 0), B.from(cols.first, 0).t(), *beta, block);
    multiply_whole(rows.size, cols.size, *k, *alpha, B.from(rows.first, 0), A.from(cols.first, 0).t(), 1, block);
  };
  update_in_strips(triangle_of(uplo), *n, task_count(1.0 * *n * *n * *k), square, rectangle);
}

void dtrsm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m, const int* n,
            const double* alpha, const double* a, const int* lda, double* b, const int* ldb) {
  apply_triangle(cblas_dtrsm, is(side, 'L') ? kLeft : kRight, triangle_of(uplo), is(diag, 'U') ? kUnit : kNonUnit, *m,
                 *n, *alpha, factor(a, lda, trans), {b, *ldb});
}

void dtrmm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m, const int* n,
            const double* alpha, const double* a, const int* lda, double* b, const int* ldb) {
  apply_triangle(cblas_dtrmm, is(side, 'L') ? kLeft : kRight, triangle_of(uplo), is(diag, 'U') ? kUnit : kNonUnit, *m,
                 *n, *alpha, factor(a, lda, trans), {b, *ldb});
}

}  // extern "C"

}  // namespace subspace::blas
