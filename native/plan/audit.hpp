// Decides whether a fast sum has met its tolerance. The order is chosen before the charges are known, and some charges
// need more: a strong one at a box's corner, or a set whose field nearly cancels.
#pragma once

#include "plan/probes.hpp"

namespace fmm {

/// Where a plan's results are compared with direct sums.
struct AuditSites {
  AuditSites(const Tree& tree, const PointSet& targets, size_t count);

  /// Adds targets whose field would outweigh the rest of a hundred, such as the few next to a cloud of sources.
  void addLoudest(Job& job, const Readout& readout, ReadPlanes fast);

  /// The typical probes, then the exposed ones, then the loudest.
  std::vector<uint32_t> probes;
  size_t typicalProbes, exposedProbes = 0;
  /// A few sets of a hundred targets, for the size of the field.
  std::vector<std::vector<uint32_t>> hundreds;
  size_t slots;
};

/// One input's fast and direct results.
class Audit {
 public:
  Audit(const AuditSites& sites, Readout readout, ReadPlanes fast, ReadPlanes direct)
      : sites_(sites), readout_(std::move(readout)), fast_(fast), direct_(direct) {}

  /// An estimate of the worst field's relative error over an unlucky hundred targets.
  double error() const { return error(nullptr, 0); }

  /// The same, where no target's field counts as smaller than `share` times the sum of its terms' magnitudes.
  double error(const ReadPlanes* magnitudes, double share) const;

 private:
  const AuditSites& sites_;
  Readout readout_;
  ReadPlanes fast_, direct_;
};

}  // namespace fmm
