#include "ewald/ewald_sum.hpp"

#include "base/norm.hpp"
#include "ewald/short_range.hpp"
#include "ewald/waves.hpp"

namespace fmm {
namespace {

/// How many images of a source a target meets, if the points are spread evenly.
double imagesOfAPair(const UnitCell& cell, ImageRule rule, double sources) {
  const Lattice& lattice = cell.lattice;
  // Whole boxes of a hundred sources or so are met.
  rule.reach += cell.diameter() / 4 * std::min(std::pow(100 / sources, 1.0 / lattice.dim), 1.0);
  double images = std::array{1.0, 0.8, 0.55}[lattice.rank - 1];
  for (int i = 0; i < lattice.dim; ++i) {
    const double share = std::min(2 * rule.reach / cell.extents[i], 1.0);
    // A few outliers can set the extent of an open direction, so the estimate does not count on all of it.
    images *= i < lattice.rank ? std::max(imagesAlong(cell, rule, i), share) : std::sqrt(0.6 * share);
  }
  return images;
}

}  // namespace

EwaldSplit splitOfEwaldSum(const Kernel& kernel, const UnitCell& cell, Quantities quantities, int inputs,
                           double sources, double targets, double error) {
  const auto [factors, products] = kernel.form->cost(quantities, Precision::full);
  const auto priceOfPairs = [&, plain = factors + inputs * products / 2](const EwaldSplit& split) {
    const ImageRule rule = split.imageRule(kernel);
    // Timed with AVX2, and halved: a step of the screen's polynomials, a row, and an image.
    const double pair = plain + 0.02 * split.reach * split.bandwidth * (1 + quantities.kernelOrder());
    return targets * sources * imagesOfAPair(cell, rule, sources) * pair + imageCount(cell, rule) * (4 * targets + 20);
  };
  const double plainReach =
      kernel.form->periodicity.isPlainSum() ? reachBeyond(kernel, cell, cell.nearestImage(), error) : 0;
  return cheapestSplit(kernel, cell, {quantities, inputs, sources, targets, error, true, plainReach, priceOfPairs});
}

EwaldSplit EwaldSum::splitFor(double error) const {
  return splitOfEwaldSum(kernel_, cell_, quantities_, arrays_.inputs, static_cast<double>(sources_),
                         static_cast<double>(targets_), error);
}

/// Every source then reaches every target through its nearest image, and through all that matter beside that.
EwaldSplit EwaldSum::splitForFaintField(double error) const {
  return {-std::log(error), reachBeyond(kernel_, cell_, cell_.farthestImage(), error)};
}

/// Whether the kernel falls by orders of magnitude between a source and a target.
bool EwaldSum::fades() const {
  if (!kernel_.form->periodicity.isPlainSum()) return false;
  return kernel_.table || sizeAt(kernel_, cell_.farthestImage()) <= sizeAt(kernel_, cell_.farthestImage() / 4) / 100;
}

/// Whether the potential of some input is, at nine targets in ten, below that size times the norm of its strengths.
bool EwaldSum::isBelow(double size) const {
  for (int i = 0; i < arrays_.inputs; ++i) {
    const PairArrays input = arrays_.only(i, quantities_);
    Norm strengths;
    for (int plane = 0; plane < quantities_.strengths(); ++plane)
      strengths.add(normOf({input.strengths[plane], sources_}));
    const auto isLoud = [limit = size * strengths.value()](double potential) { return std::abs(potential) >= limit; };
    if (10 * static_cast<size_t>(std::count_if(input.fields[0], input.fields[0] + targets_, isLoud)) < targets_)
      return true;
  }
  return false;
}

uint64_t EwaldSum::addPairs(const EwaldSplit& split, const Kernel& kernel, Pairing pairing) const {
  if (!split.hasPairs()) return 0;
  const Array<Image> images = imagesOf(job_, cell_, split.imageRule(kernel_));
  // A field can be far smaller than its terms, and floats lose the tails of a kernel that fades.
  const bool isRough =
      kernel.screen && kernel.form->error(quantities_.kernelOrder(), Precision::single) < std::exp(-split.exponent) / 3;
  return addShortRange(job_, {kernel, quantities_, pairing, isRough ? Precision::single : Precision::full}, tree_,
                       images, split.reach, arrays_, targets_);
}

uint64_t EwaldSum::fill(double error) const {
  const EwaldSplit split = splitFor(error);
  const Kernel shortPart = split.shortPart(kernel_);
  const uint64_t pairs = addPairs(split, shortPart, Pairing::oneWay);
  // What the error is relative to.
  double size = 0;
  if (split.hasWaves()) {
    const Waves waves(job_, kernel_, cell_, split, shortPart.screen.get(), arrays_.sources);
    waves.add(job_, quantities_, arrays_, sources_, targets_);
    size = waves.typicalSize();
  } else if (cell_.thickness() > 0) {
    size = std::max(sizeAt(kernel_, cell_.nearestImage()), std::numeric_limits<double>::min());
  }
  if (!fades() || !isBelow(size / 30)) return pairs;

  // The targets lie in the tails of the sources.
  for (int plane = 0; plane < arrays_.inputs * quantities_.fields(); ++plane)
    std::fill_n(arrays_.fields[plane], targets_, 0.0);
  return addPairs(splitForFaintField(error), kernel_, Pairing::oneWay);
}

void EwaldSum::fillWithMagnitudes() const {
  constexpr double rough = 1e-2;
  const EwaldSplit split = fades()
                               ? EwaldSplit{-std::log(rough), reachBeyond(kernel_, cell_, cell_.nearestImage(), rough)}
                               : splitFor(rough);
  addPairs(split, kernel_, Pairing::magnitudes);
  if (!split.hasWaves()) return;
  const Waves waves(job_, kernel_, cell_, split, split.shortPart(kernel_).screen.get(), arrays_.sources);
  for (int i = 0; i < arrays_.inputs; ++i) {
    const PairArrays input = arrays_.only(i, quantities_);
    for (int plane = 0; plane < quantities_.strengths(); ++plane) {
      double total = 0;
      for (const double strength : std::span(input.strengths[plane], sources_)) total += std::abs(strength);
      for (int field = 0; field < quantities_.fields(); ++field) {
        // The screen's tables were measured to be off by a few roundings, and those add up over the images.
        const double bound = 8 * waves.bound(quantities_.orderOf(field) + (plane < quantities_.charges ? 0 : 1));
        for (double& size : std::span(input.fields[field], targets_)) size += total * bound;
      }
    }
  }
}

}  // namespace fmm
