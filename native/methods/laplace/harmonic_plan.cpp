#include "methods/laplace/harmonic_plan.hpp"

#include "expansions/dense.hpp"
#include "expansions/plane_wave.hpp"
#include "methods/laplace/method_rules.hpp"
#include "passes/standard_lists.hpp"
#include "passes/stored_lists.hpp"

namespace fmm {
namespace {

/// Boxes meet through expansions once there is room for two of the finer one between them.
class TwoBoxesApart final : public Separation {
 public:
  TwoBoxesApart(const Tree& tree, uint32_t directLimit)
      : code_(tree.dim), rootWidth_(tree.cubes[0].width), directLimit_(directLimit) {}

  bool needsCensus() const override { return false; }
  void prepare(Job& /*job*/, int /*level*/, const Census& /*census*/) override {}

  std::optional<Offset> transfer(int /*level*/, Step step, double /*pointPairs*/) const override {
    return shapeOf(step)[0] > 2 ? std::optional(code_.pack(step)) : std::nullopt;
  }

  bool meetsPoints(int level, Distances distances, uint32_t points) const override {
    // Gaps are whole widths along each axis, so the next one below 2 is √3.
    return distances.nearest > std::ldexp(1.9 * rootWidth_, -level) && points > directLimit_;
  }

 private:
  StepCode code_;
  double rootWidth_;
  uint32_t directLimit_;
};

}  // namespace

HarmonicPlan::HarmonicPlan(Job& job, const Setting& setting, Stopwatch& watch) : ExpansionPlan(job, setting) {
  const LeafRule rule = growTree(job, setting, options_.tree, watch);
  std::vector<TransferCount> transfers;
  if (options_.separation == 1) {
    auto lists = std::make_unique<StandardLists>(job, tree(), rule.directLimit);
    for (int level = Lists::firstSeparatedLevel; level <= tree().depth(); ++level) {
      const ByOffset<uint64_t> counts = lists->countTransfers(job, level);
      for (Offset offset = -largestOffset; offset <= largestOffset; ++offset) {
        if (counts[offset] > 0) transfers.push_back({level, offset, counts[offset]});
      }
    }
    ownLists_ = std::move(lists);
  } else {
    TwoBoxesApart separation(tree(), rule.directLimit);
    auto lists = std::make_unique<StoredLists>(job, tree(), separation);
    for (int level = Lists::firstSeparatedLevel; level <= tree().depth(); ++level) {
      StepTally tally(options_.dim, level);
      for (const StoredLists::Entry& entry : lists->separated(tree().levels[level])) tally.add(entry.offset);
      tally.appendTo(transfers);
    }
    ownLists_ = std::move(lists);
  }
  finishPlan(job, Method::fmm, *ownLists_, std::move(transfers), watch);
}

std::shared_ptr<const Representation> HarmonicPlan::expansions(Job& job, int order) const {
  HarmonicRepresentation harmonic = harmonicsOf(job, ordersByLevel(tree(), order));
  if (options_.separation > 1)
    return std::make_shared<AnyStepRepresentation>(job, std::move(harmonic), Lists::firstSeparatedLevel);
  if (options_.translation == TranslationKind::dense)
    return std::make_shared<DenseRepresentation>(job, std::move(harmonic));
  if (options_.translation == TranslationKind::planeWave)
    return std::make_shared<PlaneWaveRepresentation>(job, std::move(harmonic));
  return std::make_shared<HarmonicRepresentation>(std::move(harmonic));
}

}  // namespace fmm
