#include "methods/metric/pairs.hpp"

#include <map>

#include "core/error.hpp"
#include "linalg/products.hpp"
#include "linalg/vectors.hpp"

namespace subspace {
namespace {

Classes intersect(const uvec& a, const uvec& b) {
  std::map<std::pair<uword, uword>, uword> numbers;
  uvec labels(a.n_elem);
  for (uword i = 0; i < a.n_elem; ++i) labels[i] = numbers.try_emplace({a[i], b[i]}, numbers.size()).first->second;
  return Classes(std::move(labels));
}

void add_listed(Graph& graph, const uvec& ends) {
  for (uword k = 0; k + 1 < ends.n_elem; k += 2) graph.edges.push_back({ends[k], ends[k + 1], 0, 1});
}

}  // namespace

Pairs::Pairs(const Arguments& in, uword samples) : similar_{{}, {samples, {}}}, dissimilar_(similar_) {
  if (in.has("pairs.similar")) {
    add_listed(similar_.listed, in.indices("pairs.similar"));
    add_listed(dissimilar_.listed, in.indices("pairs.dissimilar"));
    return;
  }
  const uvec& labels = in.indices("pairs.labels");
  similar_.cliques.push_back({Classes(labels), 1});
  dissimilar_.cliques.push_back({Classes(uvec(samples, arma::fill::zeros)), 1});
  if (in.has("pairs.domains")) {
    const uvec& domains = in.indices("pairs.domains");
    similar_.cliques.push_back({intersect(labels, domains), -1});
    dissimilar_.cliques.push_back({Classes(domains), -1});
  }
  for (const auto& [groups, sign] : similar_.cliques) dissimilar_.cliques.push_back({groups, -sign});
}

double Pairs::count(Pair kind) const {
  auto total = static_cast<double>(of(kind).listed.edges.size());
  for (const auto& [groups, sign] : of(kind).cliques) {
    for (const double size : groups.sizes()) total += sign * size * (size - 1) / 2;
  }
  return total;
}

void Pairs::require_both_kinds() const {
  const bool listed = similar_.cliques.empty(), crossing = similar_.cliques.size() > 1;
  const std::string where = crossing ? " and lie in different domains." : ".";
  if (count(Pair::similar) == 0) {
    reject_data(listed ? "There are no similar pairs."
                       : "There are no similar pairs: no two rows share a label" + where);
  }
  if (count(Pair::dissimilar) == 0) {
    reject_data(listed ? "There are no dissimilar pairs."
                       : "There are no dissimilar pairs: no two rows differ in label" + where);
  }
}

mat Pairs::times_laplacian(Pair kind, const mat& F) const {
  mat product = of(kind).listed.times_laplacian(F);
  for (const auto& [groups, sign] : of(kind).cliques) {
    const mat means = groups.means(F);
    for (uword i = 0; i < F.n_cols; ++i) {
      const uword group = groups.of(i);
      product.unsafe_col(i) += sign * groups.sizes()[group] * (F.unsafe_col(i) - means.unsafe_col(group));
    }
  }
  return product;
}

// H is a multiple of the identity on the deviations within each class, and on those of the class means.
mat Pairs::times_root(Pair kind, mat F) const {
  const Classes& classes = similar_.cliques[0].groups;
  const double n = F.n_cols;
  mat means = classes.center(F);
  const vec overall = means * classes.priors();
  means.each_col() -= overall;
  for (uword i = 0; i < F.n_cols; ++i) {
    const double size = classes.sizes()[classes.of(i)];
    F.unsafe_col(i) *= std::sqrt(kind == Pair::similar ? size : n - size);
    if (kind == Pair::dissimilar) subtract_multiple(F.colptr(i), -std::sqrt(n), means.colptr(classes.of(i)), F.n_rows);
  }
  return F;
}

mat Pairs::covariance(Pair kind, const mat& F) const {
  mat sum(F.n_rows, F.n_rows, arma::fill::none);
  // A part of the features at a time, as far as the diagonal. Many samples are then not held twice, either.
  for_each_block(F.n_rows, F.n_rows / 32 * 8 + 8, [&](arma::span part) {
    const mat pulls = times_laplacian(kind, F.rows(part));
    multiply_into({&sum[part.a], pulls.n_rows, part.b + 1, sum.n_rows}, 0, 1 / count(kind), pulls,
                  Block(F.memptr(), part.b + 1, F.n_cols, F.n_rows).t());
  });
  mirror_lower(sum);
  return sum;
}

double pair_ridge(const Arguments& in, double dissimilar_trace, uword samples) {
  return in.number_or("ridgePenalty", in.number("regularization") * dissimilar_trace / samples);
}

}  // namespace subspace
