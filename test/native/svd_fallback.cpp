// Links the core against a dgesdd that ruins its input and reports no convergence, which no real matrix does reliably.
// Prints how often it was called, the singular values, and the error of the rebuilt matrix.
#include <cstdio>

#include "linalg/svd.hpp"

namespace {
int attempts = 0;
}

namespace arma {
extern "C" void dgesdd_(const char*, const int* m, const int* n, double* a, const int*, double*, double*, const int*,
                        double*, const int*, double* work, const int* lwork, int*, int* info, size_t) {
  *work = 1;
  *info = *lwork < 0 ? 0 : 1;
  if (*info == 0) return;
  ++attempts;
  std::fill_n(a, *m * *n, 0.0);
}
}  // namespace arma

int main() {
  const arma::mat A = {{3, 2, 2}, {2, 3, -2}};
  const subspace::Svd parts = subspace::thin_svd(A);
  const double error = arma::abs(parts.U * arma::diagmat(parts.values) * parts.V.t() - A).max();
  std::printf("[%d, %.17g, %.17g, %.17g]\n", attempts, parts.values(0), parts.values(1), error);
}
