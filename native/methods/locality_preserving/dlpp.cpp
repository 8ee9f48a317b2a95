// DLPP and OCDLPP: Fisher's ratio with scatter matrices from two heat-kernel graphs, one within each class and one
// between the class means. Each scatter is kept as a factor H with S = HHᵀ.
#include "core/operations.hpp"
#include "linalg/qr.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "pairwise/graph.hpp"
#include "statistics/classes.hpp"
#include "statistics/moments.hpp"
#include "statistics/reduction.hpp"
#include "statistics/triangular_span.hpp"

namespace subspace {
namespace {

// H with HHᵀ = S, in at most `rank` columns, for a positive semidefinite S.
mat symmetric_factor(mat S, uword rank) {
  Eigen pairs = top_eigen(std::move(S), rank);
  return pairs.vectors.each_row() % arma::sqrt(arma::clamp(pairs.values, 0.0, kInfinity)).t();
}

// The weight of the weakest edge that the graph cannot stay connected without, by Prim's algorithm.
double weakest_link(const mat& W) {
  vec attachment(W.n_cols, arma::fill::zeros);  // to the tree so far, or −∞ once part of it
  double weakest = kInfinity;
  for (uword added = 1, last = 0; added < W.n_cols; ++added) {
    attachment[last] = -kInfinity;
    for (uword i = 0; i < W.n_cols; ++i) {
      if (attachment[i] >= 0) attachment[i] = std::max(attachment[i], W.at(i, last));
    }
    last = attachment.index_max();
    weakest = std::min(weakest, attachment[last]);
  }
  return weakest;
}

class GraphScatter {
 public:
  explicit GraphScatter(double width) : width_(width) {}

  // A factor of XLXᵀ for the complete graph on the samples, from the smaller of the two eigenproblems.
  mat factor(mat X) {
    if (X.n_cols == 1) return mat(X.n_rows, 0);
    center(X);
    mat W = heat_affinity(X, width_);
    weakest_ = std::min(weakest_, weakest_link(W));
    strongest_ = std::max(strongest_, W.max());
    mat L = laplacian_of(std::move(W));
    if (X.n_cols - 1 > X.n_rows) return symmetric_factor(mat(X * L) * X.t(), X.n_rows);
    return X * symmetric_factor(std::move(L), X.n_cols - 1);
  }

  bool is_disconnected() const { return weakest_ <= 1e-12 * strongest_; }

 private:
  double width_;
  double weakest_ = kInfinity, strongest_ = 0;
};

mat within_factor(const mat& X, const Classes& classes, GraphScatter& scatter) {
  mat H(X.n_rows, X.n_cols - classes.count(), arma::fill::none);
  uword filled = 0;
  for (uword label = 0; label < classes.count(); ++label) {
    const mat block = scatter.factor(X.cols(classes.members(label)));
    std::copy(block.begin(), block.end(), H.begin() + size_t{filled} * H.n_rows);
    filled += block.n_cols;
  }
  H.resize(H.n_rows, filled);
  return H;
}

// The solutions of Sb·a = μ·(Sw + Sb)·a with μ > 0, best first, as coordinates in the range of the total scatter.
mat discriminants(const SampleSpan& range, const mat& Hb, double regularization) {
  constexpr double kTie = 1e-8;
  const mat between = range.coordinates_of(Hb);
  const vec whitening = 1 / arma::sqrt(range.scatter() + regularization * arma::mean(range.scatter()));
  const Svd whitened = thin_svd(between.each_col() % whitening);
  const vec ratios = arma::square(whitened.values);
  if (ratios[0] <= kScatterCutoff) reject_data("The class means are equal, or too far apart for this width.");
  mat G = whitened.U.head_cols(arma::accu(ratios > kTie * ratios[0]));
  G.each_col() %= whitening;

  // Directions without within-class scatter all have μ = 1. Ranking them by between-class scatter settles the tie.
  if (const uword ties = arma::accu(ratios > 1 - kTie); ties > 1) {
    const mat Q = qr(G.head_cols(ties)).Q;
    G.head_cols(ties) = Q * thin_svd(Q.t() * between).U;
  }
  return G;
}

// For centred samples X, whose mean squared length was `variance` before any reduction. It may save a warning.
mat dlpp_directions(const mat& X, double variance, const Arguments& in, Results& out) {
  const Classes classes(in.indices("labels"));
  const double width = in.number_or("heatWidth", in.number("widthScale") * variance);
  if (!std::isnormal(width)) reject_option("The option heatWidth or widthScale is too extreme.");
  GraphScatter within(width);
  mat Hw = within_factor(X, classes, within);
  mat Hb = GraphScatter(width).factor(classes.means(X));
  if (within.is_disconnected()) {
    out.text("warning",
             "The graph of a class falls apart at this width, so rounding affects the result. Raise widthScale.");
  }

  // DLPP needs a regular within-class scatter, which at most n − c principal components can have.
  const bool orthogonal = in.flag("orthogonal");
  if (const uword regular = X.n_cols - classes.count(); !orthogonal && in.has("pcaEnergy") && regular < Hw.n_rows) {
    if (regular == 0) reject_data("There is no within-class scatter: every class has one row. Try OCDLPP.");
    Hw.tail_rows(Hw.n_rows - regular).zeros();
    Hb.tail_rows(Hb.n_rows - regular).zeros();
  }

  const SampleSpan range(arma::join_rows(Hw, Hb), kScatterCutoff);
  if (range.rank() == 0) reject_option("The heatWidth is so small that every edge has weight zero.");
  mat G = discriminants(range, Hb, in.number("regularization"));
  if (orthogonal) {
    const uword count = in.count_up_to("nComponents", range.rank(), "the rank of the total scatter", G.n_cols);
    G = extend_by_variance(qr(G.head_cols(std::min(count, G.n_cols))).Q, range.scatter(), count);
  } else {
    G.resize(G.n_rows,
             in.count_up_to("nComponents", G.n_cols, "the number of directions in which the class means differ"));
    normalize_columns(G);
  }
  return range.lift(G);
}

}  // namespace

SUBSPACE_OPERATION(dlpp)(const Arguments& in, Results& out) {
  const mat& X = in.matrix("X");
  const auto learn = [&](const mat& F) { return dlpp_directions(F, squared_norm(F) / F.n_cols, in, out); };
  if (kTakesShortcuts && !in.has("pcaEnergy") && try_in_triangular_span(X, out, learn)) return;
  const Reduction data(X, in.optional_number("pcaEnergy"));
  data.write(out, dlpp_directions(data.X, data.total_variance, in, out));
}

}  // namespace subspace
