// Splits the samples into a class part, a view part and errors, X = X(Zc + Zv) + E, and finds an orthonormal P, by ADMM
// on
//
//   ‖Zc‖_* + ‖Zv‖_* + λ‖E‖₂,₁ + tr(PᵀXZc·Bc·ZcᵀXᵀP) − tr(PᵀXZv·Bv·ZvᵀXᵀP).
//
// This has no minimum, so a large penalty holds each Z near its start. Every iterate stays in the row space of the
// principal scores F, and is kept in r×n coordinates, in which XZ is diag(s)·Z.
#include "core/operations.hpp"
#include "linalg/krylov.hpp"
#include "linalg/svd.hpp"
#include "linalg/vectors.hpp"
#include "methods/low_rank/view_alignment.hpp"
#include "optimization/penalty.hpp"
#include "proximal/shrinkage.hpp"
#include "proximal/singular_values.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

class CrossViewAlignment final : public Solver {
 public:
  explicit CrossViewAlignment(const Arguments& in)
      : data(in.matrix("X"), 1.0, in.count("pcaComponents")),
        F(data.X / std::sqrt(squared_norm(data.X) / data.X.n_cols)),
        s(row_lengths(F)),
        root(row_lengths(F, 1)),
        B(F, in),
        lambda(in.number("noisePenalty")),
        wanted(in.count_up_to("nComponents", F.n_rows, "the number of principal components that are kept", 0)),
        class_part(ViewAlignment::same_class, 1, in),
        view_part(ViewAlignment::other_classes, in.text("viewTerm") == "printed" ? 1 : -1, in),
        eta(in, first_penalty(in)) {
    Y.zeros(arma::size(F));
    E = Y;
    for (Part* part : {&class_part, &view_part}) {
      part->Y = part->Z = part->XZ = Y;
      if (in.text("init") == "zero") continue;
      part->Z = part->XZ = F / 2;
      part->Z.each_col() /= s;
    }
    update_projection(F, F);
  }

  Step step() override {
    mat weighted = P;
    weighted.each_col() %= vec(s / root);
    const Svd directions = thin_svd(weighted);
    double objective = update_part(class_part, view_part, directions);
    objective += update_part(view_part, class_part, directions);

    gap = F - class_part.XZ - view_part.XZ;
    shrink_columns(E = gap + Y / eta, lambda / eta);
    double residual = enforce(gap -= E, Y);
    for (Part* part : {&class_part, &view_part})
      residual = std::max(residual, enforce(gap = part->J - part->Z, part->Y));
    eta.grow();

    objective += lambda * arma::accu(column_lengths(E)) - update_projection(class_part.XZ, view_part.XZ);
    return {objective, residual};
  }

  void finish(Results& out) override { data.write(out, P); }

 private:
  struct Part {
    Part(ViewAlignment::Term term, double sign, const Arguments& in)
        : term(term), sign(sign), shrink(in.number("tol")) {}
    ViewAlignment::Term term;
    double sign;  // of its alignment term in its own step
    SingularValueShrinkage shrink;
    mat Z, XZ;
    mat J, Y;  // the low-rank copy of Z, and the multiplier of J − Z
  };

  double first_penalty(const Arguments& in) const {
    const double largest = largest_eigenvalue([&](const mat& Z) { return B.times(view_part.term, Z); }, F.n_cols);
    const double start = in.number_or("penalty", std::max(10 * largest, 0.1));
    if (view_part.sign < 0 && start <= 2 * largest) {
      reject_option("The option penalty must be above " + std::to_string(2 * largest) +
                    " here, or the view part can grow without bound. Leave it unset, or lower localWeight.");
    }
    return start;
  }

  // With D = (I + diag(s²))^½ and W = DZ, stationarity is W + (2·sign/η)·A·diag(σ²)·AᵀW·B = R, where A and σ are the
  // left singular pairs of D⁻¹diag(s)P. So W is R but for the rows of AᵀW, each of which solves a sparse system.
  // Returns ‖J‖_*.
  double update_part(Part& part, const Part& other, const Svd& directions) {
    const double nuclear_norm = part.shrink(part.J = part.Z - part.Y / eta, 1 / eta);
    mat& R = part.Z = F - other.XZ - E;
    R += Y / eta;
    R.each_col() %= s;
    R += part.J + part.Y / eta;
    R.each_col() /= root;

    const mat& A = directions.U;
    vec gains = arma::square(directions.values);
    gains *= 2 * part.sign / eta;
    const auto times = [&](const mat& W) -> mat {
      mat product = B.times(part.term, W);
      product.each_col() %= gains;
      return product += W;
    };
    const mat before = A.t() * R;
    mat after = before;
    if (!conjugate_gradients(times, before, mat(arma::size(before), arma::fill::ones), 1000 + F.n_cols, after)) {
      fail_numerically("The alignment step is too ill-conditioned to solve. Raise penalty, or lower localWeight.");
    }
    R += A * (after -= before);
    R.each_col() /= root;
    part.XZ = part.Z;
    part.XZ.each_col() %= s;
    return nuclear_norm;
  }

  // Moves a multiplier, and returns the length of its residual's longest column.
  double enforce(const mat& residual, mat& multiplier) const {
    multiplier += eta * residual;
    return column_lengths(residual).max();
  }

  // Returns the trace that P attains.
  double update_projection(const mat& of_class, const mat& of_view) {
    mat contrast = B.times(view_part.term, of_view) * of_view.t();
    contrast -= B.times(class_part.term, of_class) * of_class.t();
    Eigen pairs = top_eigen(std::move(contrast), wanted > 0 ? wanted : F.n_rows);
    if (wanted == 0) {
      const double negligible = 1e-9 * std::max(pairs.values.front(), -pairs.values.back());
      pairs.values.front() > negligible ? pairs.keep_above(negligible) : pairs.keep_first(1);
    }
    P = std::move(pairs.vectors);
    return arma::accu(pairs.values);
  }

  const Reduction data;
  const mat F;        // the principal scores, with a mean squared length of 1
  const vec s, root;  // the lengths of its rows, and the diagonal of D
  const ViewAlignment B;
  const double lambda;
  const uword wanted;  // the columns of P, or 0 for as many as have a positive eigenvalue
  Part class_part, view_part;
  Penalty eta;
  mat P, E;
  mat Y, gap;  // the multiplier of X − X(Zc + Zv) − E, and room for a residual
};

}  // namespace

SUBSPACE_SOLVER(CrossViewAlignment);

}  // namespace subspace
