// Direct sums at a few targets, to measure the error of a fast sum.
#pragma once

#include "base/norm.hpp"
#include "kernels/pair_sum.hpp"
#include "plan/readout.hpp"
#include "tree/tree.hpp"

namespace fmm {

/// The slots of `count` of the caller's targets, spread evenly, or of all if there are no more.
std::vector<uint32_t> typicalSlots(const PointSet& targets, size_t count, uint64_t salt);

/// Where `verify` compares with direct sums.
inline std::vector<uint32_t> verifiedSlots(const PointSet& targets) { return typicalSlots(targets, 256, 99); }

/// The slots of targets near the corners of boxes, where the expansions converge slowest.
std::vector<uint32_t> exposedSlots(const Tree& tree, const PointSet& targets, size_t count);

/// The fields of every source at the targets in `slots`. `arrays.fields` is not used.
Planes sumDirectly(Job& job, const PairSumSpec& spec, const PairArrays& arrays, size_t sources,
                   std::span<const uint32_t> slots);

/// The distance between one target's fast and direct results in one field.
double missAt(std::span<const Reading> readings, ReadPlanes fast, size_t slot, ReadPlanes direct, size_t probe);

/// The relative error of each field over the probes.
ByField<double> relativeErrors(const Readout& readout, ReadPlanes fast, std::span<const uint32_t> slots,
                               ReadPlanes direct);

}  // namespace fmm
