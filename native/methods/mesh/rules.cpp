#include "methods/mesh/rules.hpp"

#include "base/sampling.hpp"
#include "linalg/fft_lengths.hpp"

namespace fmm {
namespace {

/// It keeps the counts of nodes in range. A mesh that reaches it lacks waves, and is never chosen.
constexpr size_t longestAxis = 65536;

/// The cells of a grid over the domain in which a sample of the points lie, each with the point's index.
std::vector<std::pair<uint64_t, size_t>> sampledCells(const Cloud& cloud, const Domain& domain, double width,
                                                      size_t count, uint64_t salt) {
  std::vector<std::pair<uint64_t, size_t>> cells(std::min(count, cloud.size()));
  for (size_t i = 0; i < cells.size(); ++i) {
    const size_t index = sampleIndex(i, cells.size(), cloud.size(), salt);
    uint64_t key = 0;
    for (int axis = 0; axis < 3; ++axis)
      key = key * 2'000'003 +
            static_cast<int64_t>(std::floor(domain.normalise(cloud.values[3 * index + axis], axis) / width));
    cells[i] = {key, index};
  }
  std::ranges::sort(cells);
  return cells;
}

/// How many times as many close pairs there are as between evenly spread points. It is at least 1.
double crowdingOf(const Setting& setting, const Domain& domain, double width) {
  const double cells = domain.cell->lattice.measure() / std::pow(width, 3);
  // Even points then have 256 pairs in the samples that share a cell.
  const auto count = static_cast<size_t>(std::min(16 * std::sqrt(cells) + 16, 65536.0));
  const auto sources = sampledCells(setting.sources, domain, width, count, 31);
  const auto targets = sampledCells(setting.targets ? *setting.targets : setting.sources, domain, width, count, 32);
  double pairs = 0;
  for (const auto& target : targets) {
    constexpr auto cell = &std::pair<uint64_t, size_t>::first;
    pairs += std::ranges::upper_bound(sources, target.first, {}, cell) -
             std::ranges::lower_bound(sources, target.first, {}, cell);
    if (!setting.targets && std::ranges::binary_search(sources, target)) --pairs;
  }
  return std::max(pairs * cells / static_cast<double>(sources.size() * targets.size()), 1.0);
}

}  // namespace

MeshChoice chooseMesh(const Kernel& kernel, const Lattice& lattice, int derivatives, double cutoff, double aim) {
  aim = std::max(aim, lowestAim);
  // The margins and the rate of the window are fitted to the errors in water, and for random charges at random places
  // and on a lattice. Those then lie at about a fifth of the aim.
  const double sharpness = Screen::sharpnessFor(kernel, derivatives, aim / 5);
  const double width = (0.9 + 1.1 * derivatives - std::log10(aim)) / 0.95;
  MeshChoice choice{{-std::log(aim), cutoff, sharpness / cutoff},
                    {},
                    std::clamp(static_cast<int>(std::ceil(width)), 4, MeshWindow::widest)};
  // The aliases of the shortest waves fall more slowly with the width than the others.
  const double oversampling = std::clamp(0.92 + 0.03 * choice.width, 1.13, 1.3);
  for (size_t axis = 0; axis < 3; ++axis) {
    const double waves = choice.split.bandwidth * lattice.vectors[axis].length() / std::numbers::pi;
    choice.shape.size[axis] =
        fftLengthFrom(static_cast<size_t>(std::min(oversampling * waves + 2, double{longestAxis})));
  }
  return choice;
}

double costOfMesh(const MeshChoice& choice, Counts counts, Quantities quantities) {
  if (std::ranges::max(choice.shape.size) == longestAxis) return infinity;
  const double rows = std::pow(choice.width, 2) * std::ceil(choice.width / 8.0);
  // Timed with AVX2: a node, and a point with its rows of nodes.
  return slowness().products * (10 * static_cast<double>(choice.shape.storage()) + counts.sources * (15 + 0.4 * rows) +
                                counts.targets * (15 + 0.25 * rows * (1 + quantities.highest)));
}

MeshOffer offerOfMesh(const Setting& setting, const Kernel& kernel, const Domain& domain, double rival) {
  const Options& options = setting.options;
  const Lattice& lattice = domain.cell->lattice;
  // Below this tolerance, the widest window would leave no room for a repeat.
  constexpr double tightest = 1e-11;
  // A fixed order or size of leaves asks for multipoles.
  if (options.order > 0 || options.leafSize > 0) return {};
  if (!kernel.form->suitsMesh() || lattice.rank < 3 || options.wanted[2] || options.tolerance < tightest) return {};

  const Counts counts = setting.counts();
  const Quantities quantities = options.quantities(false);
  const Precision precision = precisionFor(options, options.tolerance, false);
  // Timed: the screen's polynomials, for each unit of its sharpness.
  const double plainPair = pairCost(options, counts, precision, false),
               ofScreen = slowness().pairs * (isSingle(precision) ? 0.007 : 0.02) * (1 + quantities.highest) /
                          (counts.targetsAreSources ? 2 : 1);
  // No leaf may meet an image of itself, and the kernel must not fade within the cut-off.
  const double longest = std::min(lattice.shortest / 2.9, 2 / std::abs(kernel.wavenumber()));
  const auto cheapest = [&](double crowding) {
    MeshOffer best;
    for (double cutoff = longest; cutoff > longest / 1000; cutoff /= 1.06) {
      const MeshChoice choice = chooseMesh(kernel, lattice, quantities.highest, cutoff, options.tolerance);
      const double share = std::pow(cutoff, 3) / lattice.measure(), leaves = std::min(1 / share, counts.targets);
      // Timed: a leaf finds its neighbours, and copies their sources.
      const double neighbours = 27 * crowding * share * counts.sources;
      const double near =
          neighbours * (counts.targets * (plainPair + ofScreen * cutoff * choice.split.bandwidth) + 3.3 * leaves) +
          1000 * leaves;
      const double far = costOfMesh(choice, counts, quantities);
      if (near + far < best.cost) best = {cutoff, near + far};
      if (far > best.cost) break;
    }
    return best;
  };
  MeshOffer offer = cheapest(1);
  if (!(offer.cost < rival)) return {};
  if (const double crowding = crowdingOf(setting, domain, offer.cutoff); crowding > 1.3) offer = cheapest(crowding);
  // The tree, and the Ewald sum of the audit.
  offer.cost += slowness().pairs * (2.5e5 + 50 * (counts.sources + counts.targets));
  return offer;
}

}  // namespace fmm
