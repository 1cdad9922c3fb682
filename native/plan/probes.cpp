#include "plan/probes.hpp"

#include "base/sampling.hpp"

namespace fmm {
namespace {

/// The box on `level` that holds the slot, or its leaf if that comes first.
BoxIndex boxOf(const Tree& tree, uint32_t slot, size_t level) {
  BoxIndex box = 0;
  while (tree.boxes[box].level < level && !tree.boxes[box].isLeaf()) {
    box = tree.boxes[box].children.begin;
    while (tree.boxes[box].targets.end <= slot) ++box;
  }
  return box;
}

}  // namespace

std::vector<uint32_t> typicalSlots(const PointSet& targets, size_t count, uint64_t salt) {
  std::vector<uint32_t> slots(std::min(count, targets.callerCount()));
  for (size_t i = 0; i < slots.size(); ++i)
    slots[i] = targets.slotOf[sampleIndex(i, slots.size(), targets.callerCount(), salt)];
  return slots;
}

std::vector<uint32_t> exposedSlots(const Tree& tree, const PointSet& targets, size_t count) {
  constexpr size_t candidates = 128;
  std::vector<uint32_t> slots = typicalSlots(targets, count, 1);
  for (size_t i = 0; i < slots.size(); ++i) {
    // By turns, the leaf and the two boxes above it.
    const size_t leafLevel = tree.boxes[boxOf(tree, slots[i], tree.levels.size())].level;
    const BoxIndex box = boxOf(tree, slots[i], leafLevel - std::min(i % 3, leafLevel));
    const Range range = tree.boxes[box].targets;
    const size_t tries = std::min<size_t>(candidates, range.size());
    double farthest = -1;
    for (size_t k = 0; k < tries; ++k) {
      const auto slot = static_cast<uint32_t>(range.begin + k * (range.size() - 1) / std::max<size_t>(tries - 1, 1));
      double square = 0;
      for (int axis = 0; axis < tree.dim; ++axis) {
        const double offset = tree.cubes[box].centre[axis].offsetOf(targets.coordinates[axis][slot]);
        square += offset * offset;
      }
      if (square > farthest) slots[i] = slot;
      farthest = std::max(farthest, square);
    }
  }
  return slots;
}

Planes sumDirectly(Job& job, const PairSumSpec& spec, const PairArrays& arrays, size_t sources,
                   std::span<const uint32_t> slots) {
  // Each block of sources has its own copy of the probes, and the copies are added up in order.
  const size_t blockSize = std::clamp<size_t>(sources / 16, 4096, 65536);
  const size_t probes = slots.size(), blocks = std::max<size_t>(Job::blocksIn(sources, blockSize), 1);
  Planes positions(job.budget(), spec.quantities.dim, blocks * probes);
  Planes sums(job.budget(), static_cast<size_t>(arrays.inputs) * spec.quantities.fields(), blocks * probes);
  for (size_t i = 0; i < blocks * probes; ++i) {
    for (size_t axis = 0; axis < positions.planes(); ++axis)
      positions[axis][i] = arrays.targets[axis][slots[i % probes]];
    for (size_t plane = 0; plane < sums.planes(); ++plane) sums[plane][i] = 0;
  }
  const PairArrays atProbes{arrays.sources, arrays.strengths, positions.view(), sums.view(), arrays.inputs};
  job.share(blocks, [&](Tasks& tasks) {
    const auto sum = makePairSum(spec, atProbes, job.budget());
    for (size_t block = 0; tasks.next(block);) {
      const Range columns = Job::blockOf(sources, blockSize, block);
      sum->add(Job::blockOf(blocks * probes, probes, block), {&columns, 1}, 0, nullptr);
    }
  });
  for (size_t plane = 0; plane < sums.planes(); ++plane) {
    for (size_t i = probes; i < blocks * probes; ++i) sums[plane][i % probes] += sums[plane][i];
  }
  return sums;
}

double missAt(std::span<const Reading> readings, ReadPlanes fast, size_t slot, ReadPlanes direct, size_t probe) {
  Norm miss;
  for (const Reading& reading : readings) miss.add(reading.at(fast, slot) - reading.at(direct, probe));
  return miss.value();
}

ByField<double> relativeErrors(const Readout& readout, ReadPlanes fast, std::span<const uint32_t> slots,
                               ReadPlanes direct) {
  ByField<double> errors{};
  for (size_t field = 0; field < readout.size(); ++field) {
    Norm miss, size;
    for (size_t probe = 0; probe < slots.size(); ++probe) {
      miss.add(missAt(readout[field], fast, slots[probe], direct, probe));
      for (const Reading& reading : readout[field]) size.add(reading.at(direct, probe));
    }
    errors[field] = miss.value() == 0 ? 0 : miss.value() / size.value();
  }
  return errors;
}

}  // namespace fmm
