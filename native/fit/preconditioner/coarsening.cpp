#include "fit/preconditioner/coarsening.hpp"

namespace fmm::fit {

Coarsening::Coarsening(const System& system, ReadNumbers noise, Birth coarseEnd)
    : system_(system),
      anchors_(std::span(system.anchors).first(system.monomialsOf(system.kernelDegree).count())),
      noise_(copyOf(system.job, noise)),
      lumped_(copyOf(system.job, noise)),
      heirs_(tabulated(system.job, noise.size(), [](uint32_t slot) { return slot; })) {
  const PointTree& tree = system.sites.tree;
  for (uint32_t node = 1; node < tree.size(); ++node) {
    if (node % pointsPerTask == 0) system.job.checkpoint();
    if (tree.birthAt(node).isBefore(coarseEnd) || isAnchor(tree.nodes[node].born)) continue;
    const int octave = std::ilogb(tree.nodes[node].squaredSize) >> 1;
    octaves_.try_emplace(octave, system.job.budget()).first->second.push_back(node);
  }
}

Array<RowRequest> Coarsening::beginLevel() {
  const PointTree& tree = system_.sites.tree;
  const auto finest = octaves_.extract(octaves_.begin());
  const Birth levelEnd{std::ldexp(1.0, 2 * finest.key()), UINT32_MAX};
  Array<RowRequest> requests(system_.job.budget());
  for (const uint32_t node : finest.mapped()) heirs_[tree.nodes[node].born] = tree.nodes[node].representative;
  // The sites that leave one survivor lie side by side.
  std::optional<uint32_t> lastSurvivor;
  for (const uint32_t node : finest.mapped()) {
    if (node % pointsPerTask == 0) system_.job.checkpoint();
    const uint32_t leaving = tree.nodes[node].born;
    requests.push_back({leaving, tree.birthAt(node), false});
    uint32_t survivor = leaving;
    while (heirs_[survivor] != survivor) survivor = heirs_[survivor];
    if (noise_[survivor] == 0 || isAnchor(survivor)) continue;
    lumped_[survivor] = noiseOfMean(lumped_[survivor], lumped_[leaving]);
    if (std::exchange(lastSurvivor, survivor) != survivor) requests.push_back({survivor, levelEnd, true});
  }
  return requests;
}

void Coarsening::smooth(std::span<const RowBlock::Row> rows) {
  for (const RowBlock::Row& row : rows) {
    // The second is the variance that kriging leaves at the site.
    if (row.gain > 0) noise_[row.centre] = std::max(lumped_[row.centre], noise_[row.centre] * (1 - row.gain));
  }
}

}  // namespace fmm::fit
