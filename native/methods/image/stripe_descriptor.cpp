// One block of the stripe descriptor: the histograms of one cue, in the patches of a band of the image.
#include "core/operations.hpp"
#include "methods/image/windows.hpp"

namespace subspace {
namespace {

constexpr uword kJointLevels = 8, kMarginalLevels = 16;
constexpr uword kNearRadius = 3, kFarRadius = 5;
constexpr double kTextureThreshold = 0.3;

// The codes whose counts, side by side, make up a histogram. Keep in step with src/methods/image/stripe-descriptor.ts.
std::vector<Codes> histogram_codes(const std::string& name, const Channels& rgb) {
  if (name == "hog") return {direction_codes(grey_of(rgb))};
  if (name == "siltp") {
    const mat grey = grey_of(rgb);
    return {siltp_codes(grey, kNearRadius, kTextureThreshold), siltp_codes(grey, kFarRadius, kTextureThreshold)};
  }
  const auto levels_of = name == "hsvJoint" || name == "hsvMarginal" ? hsv_levels : lab_levels;
  if (name == "hsvJoint" || name == "labJoint") return {joint_codes(levels_of(rgb, kJointLevels), kJointLevels)};
  std::vector<Codes> channels;
  for (umat& levels : levels_of(rgb, kMarginalLevels)) channels.push_back({std::move(levels), kMarginalLevels});
  return channels;
}

uword total_bins(const std::vector<Codes>& histogram) {
  uword bins = 0;
  for (const Codes& codes : histogram) bins += codes.bins;
  return bins;
}

class StripeBlock {
 public:
  explicit StripeBlock(const Arguments& in)
      : images(in),
        patches_({in.count("patchSize.0"), in.count("patchStep.0")},
                 {in.count("patchSize.1"), in.count("patchStep.1")}),
        rows_(in.count("patchRows")),
        columns_(patches_.across.count_in(images.width)) {
    for (uword i = 0; i < in.count("cue.length"); ++i) cue_.push_back(in.text("cue." + std::to_string(i)));
    // Texture looks beyond the band, so a margin is read with it.
    const uword first_line = in.count("firstPatchRow") * patches_.down.step;
    margin_ = std::min(first_line, kFarRadius);
    top_ = first_line - margin_;
    bottom_ = std::min(first_line + (rows_ - 1) * patches_.down.step + patches_.down.size + kFarRadius, images.height);
  }

  uword length() const {
    const Channels line = images.read(0, 0, 1);
    uword bins = 0;
    for (const std::string& name : cue_) bins += total_bins(histogram_codes(name, line));
    return rows_ * columns_ * bins;
  }

  void describe(uword image, double* part) {
    const Channels rgb = images.read(image, top_, bottom_);
    for (const std::string& name : cue_) part = write_part(histogram_codes(name, rgb), part);
  }

  const Images images;

 private:
  // Returns the end of the part.
  double* write_part(const std::vector<Codes>& histogram, double* part) {
    const uword bins = total_bins(histogram), length = rows_ * columns_ * bins;
    std::fill_n(part, length, 0.0);
    for (uword row = 0; row < rows_; ++row) {
      double* first_patch = part + size_t{row} * columns_ * bins;
      for (const Codes& codes : histogram) {
        patches_.raise(codes, margin_ + row * patches_.down.step, first_patch, bins);
        first_patch += codes.bins;
      }
    }
    normalize_part(part, length);
    return part + length;
  }

  std::vector<std::string> cue_;
  WindowHistograms patches_;
  const uword rows_, columns_;  // of patches
  uword top_, bottom_;          // the lines that are read
  uword margin_;                // how many of them lie above the band
};

}  // namespace

SUBSPACE_OPERATION(stripeBlock)(const Arguments& in, Results& out) { describe_images(StripeBlock(in), out); }

}  // namespace subspace
