// The numbers of probes and draws are chosen by judgement: a rough size will do, since the sum is audited.
#include "accuracy/field_sizes.hpp"

#include "accuracy/direct_sums.hpp"
#include "accuracy/sites.hpp"
#include "base/norm.hpp"
#include "base/sampling.hpp"

namespace fmm {
namespace {

/// Over the planes of some inputs together.
FieldSizes typicalSizes(const Planes& sums, Quantities quantities, Range inputs, size_t probes) {
  FieldSizes typical{};
  for (size_t field = 0; field < typical.size(); ++field) {
    std::vector<double> sizes(probes);
    for (size_t probe = 0; probe < probes; ++probe) {
      Norm size;
      for (size_t plane = size_t{inputs.begin} * quantities.fields(); plane < size_t{inputs.end} * quantities.fields();
           ++plane) {
        if ((plane % quantities.derivatives() > 0) == (field > 0)) size.add(sums[plane][probe]);
      }
      sizes[probe] = std::isfinite(size.value()) ? size.value() / std::sqrt(inputs.size()) : 0;
    }
    std::ranges::sort(sizes);
    // Where the field varies by orders of magnitude, the largest of 100 targets sets their norm. It is all but
    // sure to exceed the third largest of a few probes. Divided by √100, it bounds their root mean square.
    typical[field] = std::max(sizes[probes / 2], sizes[probes - std::min<size_t>(probes, 3)] / 10);
  }
  return typical;
}

}  // namespace

FieldSizes sizesOfRows(Job& job, const P2PSpec& spec, const Points& points) {
  // The field of a smooth kernel is much the same at all targets, so one draw of the signs would be one sample.
  constexpr uint32_t draws = 4;
  const size_t sources = points.sources.slots();
  Planes signs(job.budget(), draws, sources);
  job.forEachBlock(sources, pointsPerTask, [&](Range block) {
    for (size_t i = block.begin; i < block.end; ++i) {
      const auto bits = static_cast<uint32_t>(fixedUniform(i, 7) * (1 << draws));
      for (uint32_t draw = 0; draw < draws; ++draw) signs[draw][i] = 1 - 2.0 * (bits >> draw & 1);
    }
  });
  const std::vector<uint32_t> slots = typicalSlots(points.targets(), 12, 8);
  const PairArrays arrays{
      points.sources.coordinates.view(), signs.view(), points.targets().coordinates.view(), {}, draws};
  return typicalSizes(sumDirectly(job, spec, arrays, sources, slots), spec.quantities, {0, draws}, slots.size());
}

FieldSizes sizesOfFields(Job& job, const P2PSpec& spec, const Points& points, const PairArrays& arrays) {
  const std::vector<uint32_t> slots = typicalSlots(points.targets(), 32, 8);
  const Planes sums = sumDirectly(job, spec, arrays, points.sources.slots(), slots);
  FieldSizes weakest{};
  for (uint32_t input = 0; input < static_cast<uint32_t>(arrays.inputs); ++input) {
    const FieldSizes sizes = typicalSizes(sums, spec.quantities, {input, input + 1}, slots.size());
    for (size_t field = 0; field < sizes.size(); ++field) {
      if (weakest[field] == 0 || (sizes[field] > 0 && sizes[field] < weakest[field])) weakest[field] = sizes[field];
    }
  }
  return weakest;
}

}  // namespace fmm
