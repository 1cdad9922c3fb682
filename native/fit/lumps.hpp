#pragma once

#include "fit/dense_system.hpp"
#include "fit/sites.hpp"

namespace fmm::fit {

/// By node: all of its sites as one measurement, which is their best mean.
Array<NoisyPoint> lumpsOfNodes(Job& job, const Sites& sites);

/// Covers all sites with nodes and single sites, which are finest near a region.
class Covering {
 public:
  Covering(const Sites& sites, std::span<const NoisyPoint> lumps, const Extent& region);

  size_t size() const { return whole_.size() + single_.size(); }
  bool isExact() const { return whole_.empty(); }
  /// Whether a node is still wider than its distance from the region.
  bool isCrude() const { return !isExact() && whole_.front().first == infinity; }
  /// Halves the node that looks largest from the region.
  void refine();
  std::vector<NoisyPoint> points() const;

 private:
  void add(uint32_t node, uint32_t slot);

  const Sites& sites_;
  std::span<const NoisyPoint> lumps_;
  Extent region_;
  /// A heap of nodes, by their size over the square of their distance, since near sites screen far ones. The crude
  /// ones come first.
  std::vector<std::pair<double, uint32_t>> whole_;
  std::vector<uint32_t> single_;
};

}  // namespace fmm::fit
