// The sizes of groups, blocks and tasks are round numbers chosen by judgement. They trade the cost of a task against
// the balance among threads.
#include "passes/near_field.hpp"

#include "base/in_order.hpp"

namespace fmm {
namespace {

/// A few milliseconds of work, so that a job can be stopped, and a few microseconds, so that sharing it pays.
constexpr uint64_t mostPairsPerTask = 1 << 24, fewestPairsPerTask = 1 << 16;

/// The reactions of a task wait in a parcel, which should stay in the cache. Small leaves have many for each pair.
constexpr uint64_t mostColumnsPerTask = 1 << 15;

/// Past this size, the reactions of a direct sum would take too much memory, or its tasks too long.
constexpr size_t largestMutualDirectSum = 1 << 20;

Pairing pairingOf(const Points& points) { return points.targetsAreSources() ? Pairing::mutual : Pairing::oneWay; }

}  // namespace

void NearField::Groups::add(Range targets, std::span<const SourceRun> others, Range own, Pairing pairing) {
  uint64_t apart = 0;
  for (const Range range : others) apart += range.size();
  // Enough rows to repay the copying of the columns, and few enough to share a large leaf among threads.
  const uint64_t width = std::max<uint64_t>(apart + own.size(), 1);
  const uint64_t balanced = width > 8192 ? targets.size() / 64 * 8
                            : apart > 0  ? 512
                                         : std::max<uint64_t>(128, 16384 / width);
  const auto height = static_cast<uint32_t>(std::clamp<uint64_t>(
      std::min(2 * mostPairsPerTask / width / 8 * 8, balanced), pairing == Pairing::mutual ? 32 : 8, 4096));

  for (Range rows{targets.begin, targets.begin}; rows.end < targets.end;) {
    rows = {rows.end, std::min(rows.end + height, targets.end)};
    const size_t first = columns.size();
    const auto append = [&](SourceRun range) {
      if (columns.size() > first && columns.back().end == range.begin && columns.back().image == range.image) {
        columns.back().end = range.end;
      } else if (!range.empty()) {
        columns.push_back(range);
      }
    };
    for (const SourceRun range : others) append(range);
    const uint64_t count = rows.size();
    uint64_t pairs = count * (apart + own.size());
    if (pairing == Pairing::mutual) pairs = count * (apart + rows.begin - own.begin) + count * (count - 1) / 2;
    append(pairing == Pairing::mutual ? Range{own.begin, rows.end} : own);
    // A lone point has no mutual pair, but it may have a self term.
    if (pairs > 0 || pairing == Pairing::mutual) groups.push_back({rows, first, columns.size(), apart, pairs});
  }
}

NearField::NearField(Job& job, const Points& points)
    : pairing_(points.sources.slots() <= largestMutualDirectSum ? pairingOf(points) : Pairing::oneWay),
      tasks_(job.budget()) {
  blocks_.emplace_back(job).add(points.targets().all(), {}, points.sources.all(), pairing_);
  cutTasks();
}

NearField::NearField(Job& job, const Points& points, const Tree& tree, const Interactions& lists)
    : NearField(job, tree, lists.isSymmetric() ? pairingOf(points) : Pairing::oneWay,
                [&, found = UWXLists{}](BoxIndex leaf, std::vector<SourceRun>& others) mutable {
                  lists.findUWX(leaf, found);
                  for (const BoxIndex other : found.u) others.emplace_back(tree.boxes[other].sources);
                  return points.targetsAreSources() || lists.meetsItself(leaf);
                }) {}

NearField::NearField(Job& job, const Tree& tree, Pairing pairing, const FindSources& find)
    : pairing_(pairing), tasks_(job.budget()) {
  constexpr size_t leavesPerBlock = 512;
  const Array<BoxIndex> leaves = leavesWithTargets(job, tree);
  blocks_.resize(Job::blocksIn(leaves.size(), leavesPerBlock), Groups(job));
  job.forEachBlock(leaves.size(), leavesPerBlock, [&](Range block) {
    const FindSources findHere = find;
    std::vector<SourceRun> others;
    for (const BoxIndex index : std::span(leaves).subspan(block.begin, block.size())) {
      const Box& leaf = tree.boxes[index];
      others.clear();
      const bool meetsItself = findHere(index, others);
      if (pairing_ == Pairing::mutual) {
        if (!meetsItself) continue;
        std::erase_if(others, [&](Range sources) { return sources.begin >= leaf.sources.begin; });
      }
      std::ranges::sort(others, {}, [](SourceRun run) { return uint64_t{run.image} << 32 | run.begin; });
      blocks_[block.begin / leavesPerBlock].add(leaf.targets, others, meetsItself ? leaf.sources : Range{}, pairing_);
    }
  });
  cutTasks();
}

size_t NearField::bytes() const {
  size_t total = tasks_.capacity() * sizeof(Task);
  for (const Groups& block : blocks_)
    total += block.groups.capacity() * sizeof(Group) + block.columns.capacity() * sizeof(SourceRun);
  return total;
}

void NearField::cutTasks() {
  for (const Groups& block : blocks_) {
    for (const Group& group : block.groups) pairs_ += group.pairs;
  }
  const uint64_t pairsPerTask = std::clamp(pairs_ / 64, fewestPairsPerTask, mostPairsPerTask);
  for (size_t block = 0; block < blocks_.size(); ++block) {
    uint64_t columns = 0;
    for (uint32_t group = 0; group < blocks_[block].groups.size(); ++group) {
      if (group == 0 || tasks_.back().pairs >= pairsPerTask || columns >= mostColumnsPerTask) {
        tasks_.push_back({block, {group, group}, 0});
        columns = 0;
      }
      ++tasks_.back().groups.end;
      tasks_.back().pairs += blocks_[block].groups[group].pairs;
      columns += blocks_[block].groups[group].apart;
    }
  }
}

void NearField::add(Job& job, const P2PSpec& spec, const PairArrays& arrays) const {
  job.progress().beginStage(pairs_);
  InOrder parcels(std::min<size_t>(size_t{4} * job.threads(), tasks_.size()), Reactions(job.budget()));
  job.share(
      tasks_.size(),
      [&](Tasks& tasks) {
        const auto sum = makeP2P(spec, arrays, job.budget());
        for (size_t index = 0; tasks.next(index);) {
          const Task& task = tasks_[index];
          const Groups& block = blocks_[task.block];
          Reactions* reactions = parcels.open(index, tasks);
          if (!reactions) return;
          reactions->firstOwned = block.groups[task.groups.begin].rows.begin;
          for (const Group& group : std::span(block.groups).subspan(task.groups.begin, task.groups.size())) {
            const auto columns =
                std::span(block.columns).subspan(group.firstColumns, group.lastColumns - group.firstColumns);
            sum->add(group.rows, columns, group.apart, reactions);
          }
          parcels.close(index, [&](Reactions& parcel) { sum->deliver(parcel); });
          job.progress().advance(task.pairs);
        }
      },
      TaskOrder::rising);
}

}  // namespace fmm
