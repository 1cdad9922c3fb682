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
  const int derivatives = quantities.derivatives();
  for (int field = 0; field <= quantities.highest; ++field) {
    const int first = derivativesBelow(field, quantities.dim), end = derivativesBelow(field + 1, quantities.dim);
    std::vector<double> sizes(probes);
    for (size_t probe = 0; probe < probes; ++probe) {
      Norm size;
      for (size_t plane = size_t{inputs.begin} * quantities.fields(); plane < size_t{inputs.end} * quantities.fields();
           ++plane) {
        const auto derivative = static_cast<int>(plane % derivatives);
        if (derivative >= first && derivative < end) size.add(sums[plane][probe]);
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
  const size_t planes = size_t{draws} * spec.quantities.strengths();
  const double patterns = std::ldexp(1.0, static_cast<int>(planes));
  Planes signs(job.budget(), planes, sources);
  job.forEachBlock(sources, pointsPerTask, [&](Range block) {
    for (size_t i = block.begin; i < block.end; ++i) {
      const auto bits = static_cast<uint64_t>(fixedUniform(i, 7) * patterns);
      for (size_t plane = 0; plane < planes; ++plane) signs[plane][i] = (bits >> plane & 1) == 0 ? 1 : -1;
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
