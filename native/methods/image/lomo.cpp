// Local maximal occurrence: for each row of windows, at several scales, the largest count of each colour and texture.
#include "core/operations.hpp"
#include "methods/image/retinex.hpp"
#include "methods/image/windows.hpp"

namespace subspace {
namespace {

class Lomo {
 public:
  explicit Lomo(const Arguments& in)
      : images(in),
        color_bins_(in.count("colorBins")),
        radii_(in.indices("siltpRadii")),
        threshold_(in.number("siltpThreshold")),
        windows_({in.count("windowSize"), in.count("windowStep")}, {in.count("windowSize"), in.count("windowStep")}) {
    if (in.has("retinexSigmas")) {
      retinex_.emplace(images.height, images.width, in.vector("retinexSigmas"), in.number("retinexClip"));
    }
    const uword side = std::min(images.height, images.width), most = in.count("nScales");
    for (; scales_ < most && (side >> scales_) >= windows_.down.size; ++scales_) {
      window_rows_ += windows_.down.count_in(images.height >> scales_);
    }
  }

  uword length() const { return window_rows_ * (color_bins_ * color_bins_ * color_bins_ + kSiltpBins * radii_.n_elem); }

  void describe(uword image, double* descriptor) {
    std::fill_n(descriptor, length(), 0.0);
    Channels rgb = images.read(image, 0, images.height);
    std::vector<mat> greys{grey_of(rgb)};
    while (greys.size() < scales_) greys.push_back(halved(greys.back()));
    if (retinex_) retinex_->apply(rgb);

    Channels levels = hsv_levels(std::move(rgb), color_bins_);
    descriptor = write_part(descriptor, [&](uword scale) {
      if (scale > 0) levels = {halved(levels[0]), halved(levels[1]), halved(levels[2])};
      return joint_codes(levels, color_bins_);
    });
    for (const uword radius : radii_) {
      descriptor = write_part(descriptor, [&](uword scale) { return siltp_codes(greys[scale], radius, threshold_); });
    }
  }

  const Images images;

 private:
  // Asks for the codes of each scale in turn, and returns the end of the part.
  template <typename CodesAt>
  double* write_part(double* part, CodesAt codes_at) {
    double* end = part;
    for (uword scale = 0; scale < scales_; ++scale) {
      const Codes codes = codes_at(scale);
      for (uword row = 0; row < windows_.down.count_in(codes.plane.n_cols); ++row, end += codes.bins) {
        windows_.raise(codes, row * windows_.down.step, end, 0);
      }
    }
    normalize_part(part, end - part);
    return end;
  }

  const uword color_bins_;
  const uvec& radii_;
  const double threshold_;
  WindowHistograms windows_;
  std::optional<Retinex> retinex_;
  uword scales_ = 0, window_rows_ = 0;  // the scales at which a window fits, and their rows of windows in all
};

}  // namespace

SUBSPACE_OPERATION(lomo)(const Arguments& in, Results& out) { describe_images(Lomo(in), out); }

}  // namespace subspace
