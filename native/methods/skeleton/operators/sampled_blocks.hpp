// Many small blocks of the kernel, which are asked for in batches and then studied in parallel.
#pragma once

#include "base/sampling.hpp"
#include "linalg/matrix.hpp"
#include "pairs/kernel_matrix.hpp"

namespace fmm {

/// One entry of the matrix, by its slots.
struct Entry {
  uint32_t target, source;
};

/// The slots of a block's rows and columns.
struct BlockSlots {
  Array<uint32_t> targets, sources;
};

/// Appends one slot from each of `count` equal parts of the range, or all of it.
inline void appendSpread(Array<uint32_t>& slots, Range range, size_t count, uint64_t salt = 0) {
  count = std::min<size_t>(count, range.size());
  for (size_t i = 0; i < count; ++i)
    slots.push_back(range.begin + static_cast<uint32_t>(sampleIndex(i, count, range.size(), salt)));
}

inline void sortDistinct(Array<uint32_t>& slots) {
  std::ranges::sort(slots);
  slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
}

/// For each i < count, calls `study(i, slots, entries)` on any thread, with the block that `slotsOf(i)` names.
/// The leader calls `afterBatch(range)` whenever a range of the blocks is done.
template <class SlotsOf, class Study, class AfterBatch>
void studyBlocks(Job& job, const KernelMatrix& matrix, size_t count, SlotsOf slotsOf, Study study,
                 AfterBatch afterBatch) {
  // As in the smooth compression: enough to keep a script and the threads busy, in a few megabytes.
  constexpr size_t entriesPerBatch = 1 << 20, mostBlocks = 1024, fewestBlocks = 4;
  for (uint32_t first = 0; first < count;) {
    std::vector<BlockSlots> slots;
    size_t entries = 0;
    while (slots.size() < std::min(count - first, mostBlocks) &&
           (entries < entriesPerBatch || slots.size() < fewestBlocks)) {
      const BlockSlots& block = slots.emplace_back(slotsOf(first + slots.size()));
      entries += block.targets.size() * block.sources.size();
    }
    Array<double> values(entries, job.budget());
    std::vector<EntryBlock> blocks;
    double* next = values.data();
    for (const BlockSlots& block : slots) {
      blocks.push_back({block.targets, block.sources, next, 1, block.targets.size()});
      next += blocks.back().size();
    }
    matrix.fill(blocks);
    for (const EntryBlock& block : blocks) matrix.requireCompressible(block);
    job.forEach(blocks.size(), [&](size_t i) {
      const size_t rows = slots[i].targets.size();
      study(first + i, slots[i], MatrixView{blocks[i].values, rows, slots[i].sources.size(), rows});
    });
    const Range done{first, first + static_cast<uint32_t>(blocks.size())};
    afterBatch(done);
    first = done.end;
    job.checkpoint();
  }
}

}  // namespace fmm
