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
  /// Halves the nodes that are wider than both their blur and their distance from the region. False if that would take
  /// more than `most` lumps.
  bool resolve(size_t most);
  /// Halves nodes until there are so many lumps, or only single sites.
  void refineTo(size_t count);
  std::vector<NoisyPoint> points() const;

 private:
  /// From now on, nodes rank by their size over this power of their distance.
  void rankBy(int power);
  double rankOf(uint32_t node) const;
  void add(uint32_t node, uint32_t slot);
  void halveFirst();

  const Sites& sites_;
  std::span<const Lump> lumps_;
  Extent region_;
  int power_ = 1;
  /// A heap of nodes, by the squares of their ranks.
  std::vector<std::pair<double, uint32_t>> whole_;
  std::vector<uint32_t> single_;
};

}  // namespace fmm::fit
