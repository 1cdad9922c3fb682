// The fast periodic sum of a kernel that dies out. The images of the sources that are within its reach, the halo, are
// copied as ghosts, and a plan for open space sums them. Where that would take too many ghosts, Ewald's split shortens
// the reach, and plane waves add the rest.
#pragma once

#include "ewald/waves.hpp"
#include "methods/halo/ghost_sum.hpp"

namespace fmm {

class HaloPlan final : public PairLoopPlan {
 public:
  HaloPlan(Job& job, const Setting& setting, const OpenMethod& method, Stopwatch& watch);

  Effort firstEffort(const Summation& sum, Spread spread) const override;
  Report add(const Summation& sum, const Effort& effort) const override;
  bool prefersDirect(const Summation& sum, double aim) const override;
  size_t stagesFor(size_t inputs) const override;

 private:
  struct Scheme {
    EwaldSplit split;
    std::optional<GhostSum> ghosts{};
    std::optional<Waves> waves{};
  };

  EwaldSplit splitFor(double aim, const FieldSizes& sizes) const;
  std::unique_ptr<const Scheme> makeScheme(Job& job, Script* script, const EwaldSplit& split, Stopwatch& watch) const;
  P2PSpec roughSpec(Quantities quantities) const {
    return {kernel(), quantities, Pairing::oneWay, inDoubles(effort(1e-4, quantities.dipoles).precision)};
  }

  OpenMethod method_;
  /// In open space. The images can only add to them.
  FieldSizes rowSizes_{};
  /// For ordinary charges. Others are made on demand.
  std::unique_ptr<const Scheme> scheme_;
};

/// In the unit of plan/costs.hpp, for the choice of a method. `kernel` and `cell` have the same unit of length.
double haloCost(const Options& options, const Kernel& kernel, const UnitCell& cell, Counts counts,
                const OpenMethod& method);

}  // namespace fmm
