// Cuppen's divide and conquer: a tridiagonal matrix is two smaller ones plus a matrix of rank one. It is the method of
// LAPACK's dstedc, whose loops are not vectorised and which cannot stop at a few vectors.
#include "linalg/tridiagonal_eigen.hpp"

#include <numeric>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "linalg/products.hpp"
#include "linalg/secular.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

constexpr uword kLargestLeaf = 12, kVectorsAtOnce = 256;

// (x, y) ← (cx − sy, sx + cy)
SUBSPACE_VECTORIZED void turn_pair(double* x, double* y, uword size, double c, double s) {
#pragma omp simd
  for (size_t i = 0; i < size; ++i) {
    const double first = x[i], second = y[i];
    x[i] = c * first - s * second;
    y[i] = s * first + c * second;
  }
}

// The rows and columns from `first` on. Their eigenpairs take their place in d and Q, in no order.
struct Part {
  uword first, size;
};

// A column of a part that is being joined, and the halves in which it is not zero.
struct Member {
  uword column;
  double z;
  enum { upper, both, lower } reach;
};

class DivideAndConquer {
 public:
  DivideAndConquer(vec diagonal, vec off_diagonal)
      : d(std::move(diagonal)), Q(d.n_elem, d.n_elem, arma::fill::eye), e(std::move(off_diagonal)) {}

  // All but the `count` largest eigenvalues may come out as −∞. Those, and any that reach the floor, have no vector.
  void solve(Part part, uword count, Floor floor = {}) {  // NOLINT(misc-no-recursion)
    if (part.size <= kLargestLeaf) return solve_by_rotations(part);
    const uword half = part.size / 2, middle = part.first + half;
    const double link = std::exchange(e[middle - 1], 0);
    d[middle - 1] -= std::abs(link);
    d[middle] -= std::abs(link);
    solve({part.first, half}, half);
    solve({middle, part.size - half}, part.size - half);
    join(part, link, count, floor);
  }

  double level_of(Floor floor) const {
    return floor.share > 0 ? floor.share * largest_magnitude(d.memptr(), d.n_elem) : floor.level;
  }

  vec d;
  mat Q;

 private:
  double* column(Part part, uword j) { return Q.colptr(j) + part.first; }

  // The implicit QL iteration, with Wilkinson's shift.
  void solve_by_rotations(Part part) {
    const uword last = part.first + part.size - 1;
    const auto is_cut = [&](uword i) {
      return i == last || std::abs(e[i]) <= kEpsilon / 2 * (std::abs(d[i]) + std::abs(d[i + 1])) + 1e-40;
    };
    for (uword top = part.first, sweeps = 0; top < last;) {
      uword bottom = top;
      while (!is_cut(bottom)) ++bottom;
      if (bottom == top) {
        ++top;
        continue;
      }
      if (++sweeps > 30 * kLargestLeaf) fail_numerically("The eigendecomposition did not converge.");
      sweep(part, top, bottom);
    }
  }

  // Chases one bulge from the bottom of an unbroken stretch to its top.
  void sweep(Part part, uword top, uword bottom) {
    const double tilt = (d[top + 1] - d[top]) / (2 * e[top]);
    const double shift = d[top] - e[top] / (tilt + std::copysign(std::sqrt(square(tilt) + 1), tilt));
    double kept = d[bottom] - shift, bulge = e[bottom - 1];
    for (uword i = bottom; i-- > top;) {
      const double length = std::sqrt(square(kept) + square(bulge));
      const double c = length > 1e-140 ? kept / length : 1, s = length > 1e-140 ? bulge / length : 0;
      e[i + 1] = i + 1 == bottom ? 0 : length > 1e-140 ? length : kept;
      const double mixed = (d[i] - d[i + 1]) * s + 2 * c * e[i];
      d[i] -= s * mixed;
      d[i + 1] += s * mixed;
      kept = e[i] = c * mixed - e[i];
      if (i > top) {
        bulge = s * e[i - 1];
        e[i - 1] *= c;
      }
      turn_pair(column(part, i), column(part, i + 1), part.size, c, s);
    }
  }

  // The columns that the link changes, by ascending d. One with a tiny z is an eigenvector already, and so is a mix of
  // two whose d are nearly equal.
  std::vector<Member> deflate(Part part, double link) {
    const uword middle = part.first + part.size / 2;
    std::vector<Member> all, kept;
    for (uword j = part.first; j < part.first + part.size; ++j) {
      all.push_back(j < middle ? Member{j, Q.at(middle - 1, j), Member::upper}
                               : Member{j, link < 0 ? -Q.at(middle, j) : Q.at(middle, j), Member::lower});
    }
    const uvec order = arma::stable_sort_index(d.subvec(part.first, part.first + part.size - 1));
    const double size = std::max({largest_magnitude(&d[part.first], part.size), std::abs(link), 0.125});
    const double tolerance = 4 * kEpsilon * size;
    for (const uword place : order) {
      Member member = all[place];
      if (std::abs(link * member.z) <= tolerance) continue;
      if (!kept.empty()) {
        const Member below = kept.back();
        double &low = d[below.column], &high = d[member.column];
        const double squared_length = square(below.z) + square(member.z);
        if (std::abs((high - low) * below.z * member.z) <= tolerance * squared_length) {
          const double length = std::sqrt(squared_length), c = member.z / length, s = below.z / length;
          turn_pair(column(part, below.column), column(part, member.column), part.size, c, s);
          const double moved = square(s) * (high - low);
          low += moved;
          high -= moved;
          member = {member.column, length, below.reach == member.reach ? member.reach : Member::both};
          kept.pop_back();
        }
      }
      kept.push_back(member);
    }
    return kept;
  }

  void join(Part part, double link, uword count, Floor floor) {
    const std::vector<Member> members = deflate(part, link);
    const auto k = static_cast<uword>(members.size());
    if (k == 0) return;
    vec values(k, arma::fill::none), z(k, arma::fill::none);
    std::array<uword, 4> starts{};  // of each reach, once the members are grouped by it
    for (uword i = 0; i < k; ++i) {
      std::tie(values[i], z[i]) = std::pair(d[members[i].column], members[i].z);
      ++starts[members[i].reach + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    const RankOneUpdate update(std::move(values), z, std::abs(link));

    // Each half of the new vectors is a product with only those columns that reach it.
    const uword half = part.size / 2, rest = part.size - half, skipped = starts[Member::both];
    mat upper(half, starts[Member::lower], arma::fill::none), lower(rest, k - skipped, arma::fill::none);
    uvec places(k, arma::fill::none);
    for (uword i = 0; i < k; ++i) {
      const uword place = places[i] = starts[members[i].reach]++;
      const double* entries = column(part, members[i].column);
      if (place < upper.n_cols) std::copy_n(entries, half, upper.colptr(place));
      if (place >= skipped) std::copy_n(entries + half, rest, lower.colptr(place - skipped));
      d[members[i].column] = i + count >= k ? update.value(i) : -kInfinity;
    }
    const double level = level_of(floor);
    uword first = k - std::min(k, count);
    while (first < k && update.value(first) <= level) ++first;
    for (mat weights, joined; first < k; first += kVectorsAtOnce) {
      const uword width = std::min(kVectorsAtOnce, k - first);
      weights.set_size(k, width);
      joined.set_size(part.size, width);
      in_parallel(width, 3.0 * k, [&](uword from, uword end) {
        vec entries(k, arma::fill::none);
        for (uword j = from; j < end; ++j) {
          update.vector(first + j, entries.memptr());
          for (uword i = 0; i < k; ++i) weights.at(places[i], j) = entries[i];
        }
      });
      multiply_into({joined.memptr(), half, width, part.size}, 0, 1, upper, {weights.memptr(), upper.n_cols, width, k});
      multiply_into({joined.memptr() + half, rest, width, part.size}, 0, 1, lower,
                    {weights.memptr() + skipped, lower.n_cols, width, k});
      for (uword j = 0; j < width; ++j)
        std::copy_n(joined.colptr(j), part.size, column(part, members[first + j].column));
    }
  }

  vec e;
};

}  // namespace

Eigen tridiagonal_eigen(const Tridiagonal& T, uword count, Floor floor) {
  DivideAndConquer problem(T.diagonal, T.off_diagonal);
  floor.level /= T.scale;
  problem.solve({0, problem.d.n_elem}, count, floor);
  count = std::min<uword>(count, arma::accu(problem.d > problem.level_of(floor)));
  const uvec order = uvec(arma::stable_sort_index(problem.d, "descend")).head(count);
  problem.d *= T.scale;
  return {problem.d.elem(order), problem.Q.cols(order)};
}

}  // namespace subspace
