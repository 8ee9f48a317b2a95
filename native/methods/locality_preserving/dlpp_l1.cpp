// DLPP-L1: orthonormal axes, each by gradient ascent on F = N/D in what the earlier ones leave. N and D are weighted
// sums of absolute differences along the axis, between the class means and within the classes.
#include "core/operations.hpp"
#include "linalg/products.hpp"
#include "linalg/qr.hpp"
#include "linalg/vectors.hpp"
#include "methods/locality_preserving/dispersion.hpp"
#include "statistics/classes.hpp"
#include "statistics/reduction.hpp"

namespace subspace {
namespace {

// A step is one move of the current axis. Each step also plans the next, and passes on to a new axis if there is none.
class DlppL1 final : public Solver {
 public:
  explicit DlppL1(const Arguments& in)
      : searches(in.text("stepRule") == "search"),
        count_is_given(in.has("nComponents")),
        learning_rate(in.number("learningRate")),
        least_gain(1 + in.number("axisTol")),
        max_steps(in.count("axisMaxIter")),
        data(in.matrix("X"), std::nullopt) {
    const Classes classes(in.indices("labels"));
    wanted = in.count_up_to("nComponents", std::min(data.X.n_rows, data.X.n_cols - 1),
                            "the number of dimensions that the rows can span", classes.count() - 1);
    link_pairs(classes, in);
    arrange_samples(classes);
    A.set_size(Z.n_rows, 0);
    if (!start_axis()) reject_data("The class means are equal, so no axis separates them. Try a kernel method.");
    if (within.strongest() == 0) reject_width("withinWidth", "rows of a class");
    if (between.strongest() == 0) reject_width("betweenWidth", "class means");
    ceiling = 1e12 * between.strongest() / within.strongest();
    begin_ascent();
    plan_move();
  }

  bool is_done() const override { return done; }

  Step step() override {
    a += stride * g;
    z += stride * drift;
    const double length = arma::norm(a);
    a /= length;
    z /= length;
    evaluate();

    ++steps;
    if (F > best_F) {
      best_F = F;
      best = a;
    }
    if (F > least_gain * marked_F) {
      marked_F = F;
      marked_step = steps;
    }
    const double reached = F;
    plan_move();
    return {reached, done ? 0 : kInfinity};
  }

  void finish(Results& out) override {
    data.write(out, Q.is_empty() ? A : mat(Q * A));
    out.vector("stepsPerAxis", vec(steps_per_axis));
    out.number("converged", converged ? 1 : 0);
  }

 private:
  static constexpr uword kPatience = 10;  // fixed steps in a row that may fail to gain

  [[noreturn]] static void reject_width(const std::string& option, const std::string& ends) {
    reject_option("Every edge between " + ends + " has weight zero. Raise widthScale or " + option + ".");
  }

  void link_pairs(const Classes& classes, const Arguments& in) {
    const double width = in.number("widthScale") * data.total_variance;
    uword first = 0;
    for (uword label = 0; label < classes.count(); first += classes.members(label++).n_elem) {
      within.add_group(data.X.cols(classes.members(label)), first, in.number_or("withinWidth", width));
    }
    between.add_group(classes.means(data.X), first, in.number_or("betweenWidth", width));
    if (!within.has_distinct_pair()) {
      reject_data("There is no within-class scatter: no class has two rows that differ. Try OCDLPP.");
    }
  }

  void arrange_samples(const Classes& classes) {
    mat X = std::move(data.X);
    if (is_wide(X)) {
      Qr factors = qr(std::move(X));
      Q = std::move(factors.Q);
      X = std::move(factors.R);
    }
    Z.set_size(X.n_rows, X.n_cols + classes.count());
    for (uword label = 0; label < classes.count(); ++label) {
      for (const uword i : classes.members(label)) std::copy_n(X.colptr(i), X.n_rows, Z.colptr(first_mean++));
    }
    const mat means = classes.means(X);
    std::copy(means.begin(), means.end(), Z.colptr(first_mean));
  }

  // Points the axis at the longest class mean, unless they have all vanished.
  bool start_axis() {
    const vec lengths = squared_column_norms(Z.tail_cols(Z.n_cols - first_mean));
    const double longest = lengths.max();
    if (longest <= 1e-20 * data.total_variance) return false;
    uword label = 0;
    while (lengths[label] < (1 - 1e-9) * longest) ++label;
    a = Z.col(first_mean + label);
    normalize_columns(a);
    return true;
  }

  void begin_ascent() {
    z = Z.t() * a;
    evaluate();
    best = a;
    best_F = marked_F = F;
    steps = marked_step = 0;
  }

  double ratio(double N, double D) const { return N > 0 ? std::min(N / D, ceiling) : 0; }

  void evaluate() {
    const double N = between.at(z, u), D = within.at(z, v);
    F = ratio(N, D);
    if (!has_gradient()) return;
    u /= N;
    v /= D;
    u -= v;
    g = Z * u;
    drift = Z.t() * g;
  }

  bool has_gradient() const { return F > 0 && F < ceiling; }

  // Zero once this axis has nothing more to gain.
  double choose_stride() const {
    if (!has_gradient()) return 0;
    if (!searches) return steps - marked_step < kPatience ? learning_rate : 0;
    Dispersion::Batch strides{0, 1.0 / 64, 1.0 / 16, 1.0 / 4, 1, 4, 16, 64};
    for (double& trial : strides) trial *= learning_rate;
    Dispersion::Batch ratios = between.along(z, drift, strides);
    const Dispersion::Batch D = within.along(z, drift, strides);
    for (size_t k = 0; k < ratios.size(); ++k) ratios[k] = ratio(ratios[k], D[k]);
    const size_t winner = std::max_element(ratios.begin(), ratios.end()) - ratios.begin();
    return ratios[winner] > least_gain * F ? strides[winner] : 0;
  }

  void plan_move() {
    while (true) {
      stride = choose_stride();
      if (stride > 0 && steps < max_steps) return;
      converged &= stride == 0;
      keep_axis();
      if (A.n_cols == wanted || !start_axis()) break;
      begin_ascent();
    }
    if (count_is_given && A.n_cols < wanted) {
      reject_option("The option nComponents is " + std::to_string(wanted) + ", but here it can be at most " +
                    std::to_string(A.n_cols) + ", the number of axes after which the class means no longer differ.");
    }
    done = true;
  }

  void keep_axis() {
    best -= A * mat(A.t() * best);  // only rounding, but a short class mean magnifies it
    normalize_columns(best);
    A = arma::join_rows(A, best);
    steps_per_axis.push_back(steps);
    z = Z.t() * best;
    for (uword i = 0; i < Z.n_cols; ++i) Z.unsafe_col(i) -= z[i] * best;
  }

  const bool searches, count_is_given;
  const double learning_rate, least_gain;
  const uword max_steps;
  uword wanted = 0;

  Reduction data;
  mat Q;  // for wide data, the basis that Z is written in
  mat Z;  // the samples class by class and then the class means, less their parts along the axes found
  uword first_mean = 0;
  Dispersion between, within;
  double ceiling = 0;  // where D counts as zero, F is held at this

  vec a, z;      // the current axis, and Zᵀa
  vec u, v;      // the slopes of N and D in z
  vec g, drift;  // the gradient of log F, and Zᵀg
  double F = 0, stride = 0;
  vec best;  // fixed steps can lower F, so the last point need not be the best
  double best_F = 0, marked_F = 0;
  uword steps = 0, marked_step = 0;  // the mark is the last step that gained enough

  mat A;  // the axes found
  std::vector<double> steps_per_axis;
  bool done = false, converged = true;
};

}  // namespace

SUBSPACE_SOLVER(DlppL1);

}  // namespace subspace
