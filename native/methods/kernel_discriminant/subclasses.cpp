#include "methods/kernel_discriminant/subclasses.hpp"

#include "pairwise/gram_distances.hpp"

namespace subspace {

uvec line_up(const Classes& classes, const mat& squared_distances) {
  uvec line(classes.labels().n_elem, arma::fill::none);
  uword position = 0;
  for (uword label = 0; label < classes.count(); ++label) {
    const uvec& members = classes.members(label);
    mat D = squared_distances.submat(members, members);
    settle_ties(D);
    const uword end = (std::max_element(D.begin(), D.end()) - D.begin()) / D.n_rows;
    std::vector<std::pair<double, uword>> ranked(members.n_elem);
    for (uword i = 0; i < members.n_elem; ++i) ranked[i] = {D.at(i, end), members[i]};
    std::sort(ranked.begin(), ranked.end());
    for (const auto& member : ranked) line[position++] = member.second;
  }
  return line;
}

Subclasses cut_classes(const Classes& classes, const uvec& counts) {
  Subclasses runs;
  uword first = 0;
  for (uword label = 0; label < classes.count(); ++label) {
    const uword total = classes.members(label).n_elem, count = counts[label];
    for (uword run = 0; run < count; ++run) {
      runs.push_back({label, first, total / count + (run < total % count ? 1 : 0)});
      first += runs.back().size;
    }
  }
  return runs;
}

}  // namespace subspace
