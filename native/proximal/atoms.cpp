#include "proximal/atoms.hpp"

#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {

void sweep_atoms(mat& D, const mat& X, const mat& A, double unused) {
  const mat gram = row_gram(A), cross = X * A.t();
  mat explained;
  for (uword j = 0; j < D.n_cols; ++j) {
    const double usage = gram.at(j, j);
    if (usage <= unused) continue;
    const mat overlaps = gram.col(j);
    explained = D * overlaps;
    vec atom = D.unsafe_col(j);
    for (uword i = 0; i < atom.n_elem; ++i) atom[i] += (cross.at(i, j) - explained[i]) / usage;
    atom /= std::max(1.0, std::sqrt(squared_norm(atom)));
  }
}

}  // namespace subspace
