#include "methods/skeleton/operators/couplings.hpp"

namespace fmm {
namespace {

/// Large blocks are cut, so that threads can share them and their vectors stay in the cache.
constexpr uint32_t mostRows = 64, mostColumns = 1024;
constexpr size_t workPerTask = 1 << 15;

/// Sorts the items by the range `to` that they write to, and cuts them where no range straddles the cut.
template <class Item, class Work>
std::vector<std::span<const Item>> cutIntoTasks(Array<Item>& items, Work workOf) {
  std::stable_sort(items.begin(), items.end(), [](const Item& a, const Item& b) { return a.to.begin < b.to.begin; });
  std::vector<std::span<const Item>> tasks;
  size_t first = 0, work = 0;
  uint32_t written = 0;
  for (size_t i = 0; i < items.size(); ++i) {
    work += workOf(items[i]);
    written = std::max(written, items[i].to.end);
    if (i + 1 < items.size() && (work < workPerTask || items[i + 1].to.begin < written)) continue;
    tasks.emplace_back(&items[first], i + 1 - first);
    first = i + 1;
    work = 0;
  }
  return tasks;
}

size_t entriesOf(const Coupling& block) { return size_t{block.to.size()} * block.from.size(); }

}  // namespace

Couplings::Couplings(Job& job, bool symmetric)
    : symmetric_(symmetric), blocks_(job.budget()), mirrors_(job.budget()), values_(job.budget()) {}

Couplings::Couplings(Job& job, const Tree& tree, const Lists& lists, const KernelMatrix& matrix,
                     const Skeletons& outgoing, const Skeletons& incoming)
    : Couplings(job, &outgoing == &incoming) {
  listBlocks(job, tree, lists, outgoing, incoming);
  layOut();
  fill(job, matrix, outgoing, incoming);
}

Couplings::Couplings(Job& job, const Tree& tree, const Partition& partition, const KernelMatrix& matrix,
                     const Skeletons& outgoing, const Skeletons& incoming)
    : Couplings(job, &outgoing == &incoming) {
  for (const Partition::Block& block : partition.blocks()) {
    job.checkpoint();
    const Range targets = tree.boxes[block.target].targets, sources = tree.boxes[block.source].sources;
    if (block.kind == Partition::Kind::admissible) {
      addBlocks(incoming.far[block.target], outgoing.far[block.source], symmetric_);
    } else if (block.kind == Partition::Kind::adjacent) {
      addBlocks(incoming.near[block.target], outgoing.near[block.source], symmetric_);
    } else if (block.target == block.source) {
      addSelf(targets, sources);
    } else {
      addBlocks(targets, sources, symmetric_);
    }
  }
  layOut();
  fill(job, matrix, outgoing, incoming);
}

void Couplings::layOut() {
  blocks_.shrink_to_fit();
  blockTasks_ = cutIntoTasks(blocks_, entriesOf);
  mirrors_.reserve(symmetric_ ? blocks_.size() : 0);
  for (Coupling& block : blocks_) {
    block.values = std::exchange(entries_, entries_ + entriesOf(block));
    if (block.mirror == Coupling::oneWay) continue;
    block.mirror = std::exchange(mirrorSize_, mirrorSize_ + block.from.size());
    mirrors_.push_back({block.from, block.mirror});
  }
  mirrorTasks_ = cutIntoTasks(mirrors_, [](const Mirror& mirror) { return 4 * mirror.to.size(); });
}

void Couplings::listBlocks(Job& job, const Tree& tree, const Lists& lists, const Skeletons& outgoing,
                           const Skeletons& incoming) {
  // A dense matrix that cannot fit is refused before its blocks are listed.
  const Box& root = tree.boxes[0];
  const double dense = static_cast<double>(root.targets.size()) * root.sources.size() * (symmetric_ ? 0.5 : 1);
  if (root.isLeaf()) job.budget()->require(static_cast<size_t>(std::min(dense * sizeof(double), 0x1p62)));

  UWXLists found;
  std::vector<Lists::Cousin> cousins;
  for (BoxIndex b = 0; b < tree.boxes.size(); ++b) {
    const Box& box = tree.boxes[b];
    if (b % 256 == 0) job.checkpoint();
    if (box.targets.empty()) continue;
    if (box.isLeaf()) addSelf(box.targets, box.sources);
    if (box.parent == noBox) continue;
    lists.findUWX(b, found);
    lists.findCousins(box.parent, cousins);
    for (const BoxIndex u : found.u) addPair(incoming.near[b], outgoing.near[u]);
    for (const BoxIndex w : found.w) addPair(incoming.near[b], outgoing.far[w]);
    for (const BoxIndex x : found.x) addPair(incoming.far[b], outgoing.near[x]);
    for (const Lists::Cousin cousin : cousins) {
      if ((stepToOctant(box.octant) - cousin.place).isWellSeparated())
        addPair(incoming.far[b], outgoing.far[cousin.box]);
    }
  }
}

void Couplings::addPair(Range to, Range from) {
  if (!symmetric_ || from.begin < to.begin) addBlocks(to, from, symmetric_);
}

/// A symmetric block is kept as a staircase around its lower triangle.
void Couplings::addSelf(Range targets, Range sources) {
  if (!symmetric_) return addBlocks(targets, sources, false);
  const uint32_t step = targets.size() <= 96 ? 8 : 32;
  for (Range rows{targets.begin, targets.begin}; rows.end < targets.end;) {
    rows = {rows.end, std::min(rows.end + step, targets.end)};
    addBlocks(rows, {targets.begin, rows.begin}, true);
    addBlocks(rows, rows, false);
  }
}

void Couplings::addBlocks(Range to, Range from, bool mirrored) {
  for (uint32_t row = to.begin; row < to.end; row += mostRows) {
    for (uint32_t column = from.begin; column < from.end; column += mostColumns) {
      blocks_.push_back({{row, std::min(row + mostRows, to.end)},
                         {column, std::min(column + mostColumns, from.end)},
                         0,
                         mirrored ? 0 : Coupling::oneWay});
    }
  }
}

void Couplings::fill(Job& job, const KernelMatrix& matrix, const Skeletons& outgoing, const Skeletons& incoming) {
  values_.resize(entries_ + Planes::overrun);
  std::fill_n(&values_[entries_], Planes::overrun, 0.0);
  job.progress().beginStage(entries_);
  std::vector<EntryBlock> batch;
  size_t entries = 0;
  for (const Coupling& block : blocks_) {
    batch.push_back({std::span(incoming.slots).subspan(block.to.begin, block.to.size()),
                     std::span(outgoing.slots).subspan(block.from.begin, block.from.size()), &values_[block.values], 1,
                     block.to.size()});
    if ((entries += entriesOf(block)) < 1 << 20 && &block != &blocks_.back()) continue;
    matrix.fill(batch);
    batch.clear();
    job.progress().advance(std::exchange(entries, 0));
  }
}

void Couplings::add(Job& job, const Products& products, const WorkVectors& work) const {
  job.progress().beginStage(blockTasks_.size());
  job.forEach(blockTasks_.size(), [&](size_t task) {
    products.couple(blockTasks_[task], values_.data(), work);
    job.progress().advance(1);
  });
  job.forEach(mirrorTasks_.size(), [&](size_t task) {
    for (int input = 0; input < work.inputs; ++input) {
      for (const Mirror& mirror : mirrorTasks_[task]) {
        double* to = work.incoming[input] + mirror.to.begin;
        for (size_t i = 0; i < mirror.to.size(); ++i) to[i] += work.mirrors[input][mirror.from + i];
      }
    }
  });
}

}  // namespace fmm
