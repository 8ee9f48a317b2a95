#include "methods/multi_view/gaussian_process/latent_model.hpp"

#include "linalg/products.hpp"
#include "linalg/vectors.hpp"
#include "statistics/moments.hpp"

namespace subspace {
namespace {

// Writes the values at `position`, and returns where they end.
double* append_values(const mat& values, double* position) { return std::copy(values.begin(), values.end(), position); }

}  // namespace

LatentModel::LatentModel(const Arguments& in)
    : data_(in), whiten_(in.flag("whiten")), views_per_encoder_(in.text("encoder") == "shared" ? data_.count() : 1) {
  const Classes classes(in.indices("labels"));
  X_ = discriminant_start(data_, classes, in);
  const uword q = X_.n_rows, V = data_.count();
  label_term_ = (in.text("prior") == "graph" ? graph_prior : margin_prior)(data_, classes, q, in);
  duals_.set_size(V / views_per_encoder_ * q, X_.n_cols);

  const auto add_covariances = [&](double share, double inverse_width, double noise) {
    for (uword v = 0; v < V; ++v) {
      const double floor = in.number("noiseFloor." + std::to_string(v));
      covariances_.emplace_back(in.indices("kernels." + std::to_string(v)), share * floor, share, inverse_width,
                                share * noise);
    }
  };
  add_covariances(1, 1.0 / q, 0.5);
  add_covariances(1.0 / views_per_encoder_, 1, 0.1);

  uword variables = X_.n_elem;
  for (const Covariance& covariance : covariances_) variables += covariance.parameters.n_elem;
  start_.set_size(variables);
  double* position = append_values(X_, start_.memptr());
  for (const Covariance& covariance : covariances_) position = append_values(covariance.parameters, position);
}

vec LatentModel::scales() const {
  const double q = X_.n_rows, n = X_.n_cols;
  vec scales(start_.n_elem);
  double* position = std::fill_n(scales.memptr(), X_.n_elem, 1 / (data_.samples.n_rows / q + label_term_->curvature()));
  for (uword k = 0; k < covariances_.size(); ++k) {
    const double draws = k < data_.count() ? data_.views[k].width : q;
    position = std::fill_n(position, covariances_[k].parameters.n_elem, 2 / (n * draws));
  }
  return scales;
}

// False if U has too low a rank to be whitened.
bool LatentModel::move_to(const vec& x) {
  std::copy_n(x.begin(), X_.n_elem, X_.begin());
  const double* position = x.begin() + X_.n_elem;
  for (Covariance& covariance : covariances_) {
    for (double& parameter : covariance.parameters) parameter = *position++;
  }
  if (!whiten_) return true;
  center(X_);
  if (!spread_.try_factor(row_gram(X_) / X_.n_cols)) return false;
  spread_.whiten(X_);
  return true;
}

// This and the next add to dX, and append the gradients in their own parameters.
double LatentModel::evaluate_decoders(double*& gradient) {
  column_gram(X_, G_);
  dG_.zeros(G_.n_rows, G_.n_cols);
  double value = 0;
  for (uword v = 0; v < data_.count(); ++v) {
    K_.zeros(G_.n_rows, G_.n_cols);
    covariances_[v].add_to(K_, G_);
    value += likelihood_.evaluate(K_, data_.views[v].targets, data_.views[v].width);
    if (!std::isfinite(value)) return kInfinity;
    gradient = append_values(covariances_[v].backpropagate(likelihood_.H, G_, &dG_), gradient);
  }
  mirror_lower(dG_);
  dX_ += 2 * mat(X_ * dG_);
  return value;
}

double LatentModel::evaluate_encoders(double*& gradient) {
  const uword q = X_.n_rows, V = data_.count();
  double value = 0;
  for (uword first = 0; first < V; first += views_per_encoder_) {
    const uword end = first + views_per_encoder_;
    K_.zeros(X_.n_cols, X_.n_cols);
    for (uword v = first; v < end; ++v) covariances_[V + v].add_to(K_, data_.views[v].gram);
    value += likelihood_.evaluate(K_, X_, q);
    if (!std::isfinite(value)) return kInfinity;
    for (uword v = first; v < end; ++v) {
      gradient = append_values(covariances_[V + v].backpropagate(likelihood_.H, data_.views[v].gram), gradient);
    }
    dX_ += likelihood_.A;
    duals_.rows(first * q, first * q + q - 1) = likelihood_.A;
  }
  return value;
}

// Turns ∂L/∂X into ∂L/∂U. It is this simple because no term changes when X is rotated.
void LatentModel::pull_back_through_whitening() {
  mat along = dX_ * X_.t();
  along /= X_.n_cols;
  center(dX_);
  dX_ -= along * X_;
  spread_.unwhiten_directions(dX_);
}

double LatentModel::evaluate(const vec& x, vec& gradient) {
  if (!move_to(x)) return kInfinity;
  gradient.set_size(x.n_elem);
  dX_.zeros(X_.n_rows, X_.n_cols);
  double* position = gradient.memptr() + X_.n_elem;
  double value = evaluate_decoders(position);
  if (std::isfinite(value)) value += evaluate_encoders(position);
  if (!std::isfinite(value)) return kInfinity;
  value += label_term_->evaluate(X_, dX_);
  if (whiten_) pull_back_through_whitening();
  append_values(dX_, gradient.memptr());
  return value;
}

void LatentModel::write(const vec& x, Results& out) {
  vec gradient;
  evaluate(x, gradient);  // the last point tried may have been refused
  const uword V = data_.count();
  mat decoder_amplitudes(kBaseKernels, V), amplitudes(kBaseKernels, V), inverse_widths(kBaseKernels, V);
  for (uword v = 0; v < V; ++v) {
    decoder_amplitudes.col(v) = covariances_[v].amplitudes();
    amplitudes.col(v) = covariances_[V + v].amplitudes();
    inverse_widths.col(v) = covariances_[V + v].inverse_widths();
  }
  out.vector("mean", data_.mean);
  out.vector("scales", data_.scales);
  out.matrix("references", data_.samples);
  out.matrix("amplitudes", amplitudes);
  out.matrix("inverseWidths", inverse_widths);
  out.matrix("duals", duals_);
  out.matrix("decoderAmplitudes", decoder_amplitudes);
  out.matrix("embedding", X_);
  label_term_->write(out);
}

}  // namespace subspace
