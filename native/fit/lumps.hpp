#pragma once

#include "fit/dense_system.hpp"
#include "fit/sites.hpp"

namespace fmm::fit {

/// All of a node's sites as one measurement, which is their best mean.
struct Lump : NoisyPoint {
  /// The square of the distance within which noise blurs the signal there, if that is more than the node's size.
  double blur = 0;
};

/// By node.
Array<Lump> lumpsOfNodes(Job& job, const Profile& profile, const Sites& sites);

/// Covers all sites with nodes and single sites, which are finest near a region.
class Covering {
 public:
  Covering(const Sites& sites, std::span<const Lump> lumps, const Extent& region);

  size_t size() const { return whole_.size() + single_.size(); }
  bool isExact() const { return whole_.empty(); }
  /// Whether a node is still wider than both its blur and its distance from the region.
  bool isCrude() const { return !isExact() && whole_.front().first == infinity; }
  /// Halves the node that looks largest from the region.
  void refine();
  std::vector<NoisyPoint> points() const;

 private:
  void add(uint32_t node, uint32_t slot);

  const Sites& sites_;
  std::span<const Lump> lumps_;
  Extent region_;
  /// A heap of nodes, by their size over their distance to the power 1.5. Near sites screen far ones, but with a
  /// higher power the far lumps would stay as they are, and no refinement would show their error. The crude
  /// ones come first.
  std::vector<std::pair<double, uint32_t>> whole_;
  std::vector<uint32_t> single_;
};

}  // namespace fmm::fit
