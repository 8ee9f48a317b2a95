#include "methods/auto/calibration.hpp"

#include "core/operations.hpp"

namespace subspace {
namespace {

constexpr int kBisections = 12;

struct LossAndSlope {
  double loss = 0, slope = 0;
};

LossAndSlope log_loss(const mat& scores, const vec& offsets, const SoftLabels& truth, double sharpness) {
  const uword c = scores.n_rows;
  LossAndSlope total;
  for (uword i = 0; i < scores.n_cols; ++i) {
    const double* score = scores.colptr(i);
    const auto logit = [&](uword k) { return sharpness * score[k] + offsets[k]; };
    double largest = -kInfinity, mass = 0, expected = 0, true_score = 0, true_logit = 0;
    for (uword k = 0; k < c; ++k) largest = std::max(largest, logit(k));
    for (uword k = 0; k < c; ++k) {
      const double share = std::exp(logit(k) - largest);
      const double target = truth.doubt / c + (k == truth.labels[i] ? 1 - truth.doubt : 0);
      mass += share;
      expected += share * score[k];
      true_score += target * score[k];
      true_logit += target * logit(k);
    }
    total.loss += truth.weights[i] * (largest + std::log(mass) - true_logit);
    total.slope += truth.weights[i] * (expected / mass - true_score);
  }
  return total;
}

}  // namespace

// The loss is convex in the sharpness, so the sign of its slope tells on which side the best one lies.
Calibration calibrate(const mat& scores, const vec& offsets, const SoftLabels& truth, double least, double most) {
  for (int step = 0; step < kBisections; ++step) {
    const double middle = std::sqrt(least) * std::sqrt(most);
    (log_loss(scores, offsets, truth, middle).slope < 0 ? least : most) = middle;
  }
  return {least, log_loss(scores, offsets, truth, least).loss};
}

Calibration calibrate(const mat& scores, const vec& offsets, const SoftLabels& truth) {
  double squares = 0;
  for (uword i = 0; i < scores.n_cols; ++i) {
    for (uword k = 1; k < scores.n_rows; ++k) squares += square(scores.at(k, i) - scores.at(k - 1, i));
  }
  const double spread = squares > 0 ? std::sqrt(squares / (scores.n_elem - scores.n_cols)) : 1;
  return calibrate(scores, offsets, truth, 0.02 / spread, 100 / spread);
}

SUBSPACE_OPERATION(calibrateScores)(const Arguments& in, Results& out) {
  const mat& scores = in.matrix("scores");
  const vec offsets(scores.n_rows, arma::fill::zeros);
  const SoftLabels truth{in.indices("labels"), in.vector("weights"), in.number("doubt")};
  const Calibration best = in.has("most") ? calibrate(scores, offsets, truth, in.number("least"), in.number("most"))
                                          : calibrate(scores, offsets, truth);
  out.number("sharpness", best.sharpness);
  out.number("loss", best.loss);
}

}  // namespace subspace
