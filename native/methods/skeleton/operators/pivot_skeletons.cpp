#include "methods/skeleton/operators/pivot_skeletons.hpp"

#include <numeric>

namespace fmm {
namespace {

using Slots = Array<uint32_t>;

class PivotCompressor {
 public:
  PivotCompressor(Job& job, const Tree& tree, const Partition& partition, const KernelMatrix& matrix, Skeletons& own)
      : job_(job),
        tree_(tree),
        partition_(partition),
        matrix_(matrix),
        own_(own),
        farProxies_(tree.boxes.size(), Slots(job.budget()), job.budget()),
        nearProxies_(farProxies_),
        partners_(farProxies_) {}

  void run() {
    job_.progress().beginStage(2 * tree_.boxes.size());
    gatherPivots();
    for (int level = 1; level <= tree_.depth(); ++level) inheritProxies(tree_.levels[level]);
    if (partition_.goal().rich) {
      Array<BoxIndex> leaves = leavesOf(job_, tree_);
      for (const BoxIndex leaf : leaves) append(nearProxies_[leaf], farProxies_[leaf]);
      compress(leaves, true);
    }
    for (int level = tree_.depth(); level >= 1; --level) {
      Array<BoxIndex> boxes(tree_.levels[level].size(), job_.budget());
      std::iota(boxes.begin(), boxes.end(), tree_.levels[level].begin);
      compress(boxes, false);
      job_.progress().advance(boxes.size());
    }
  }

 private:
  static void append(Slots& to, std::span<const uint32_t> slots) { to.insert(to.end(), slots.begin(), slots.end()); }

  bool isOutgoing() const { return own_.side == &Box::sources; }

  BlockSlots between(Slots own, Slots proxies) const {
    return isOutgoing() ? BlockSlots{std::move(proxies), std::move(own)}
                        : BlockSlots{std::move(own), std::move(proxies)};
  }

  /// With the box's own points as its columns, or as its rows.
  LevelledBlock levelled(MatrixView entries, bool ownAsColumns) const {
    LevelledBlock block(job_, entries, partition_.goal().tolerance);
    if (ownAsColumns == isOutgoing()) return block;
    return block.transposed();
  }

  void gatherPivots() {
    for (const Partition::Block& block : partition_.blocks()) {
      if (block.kind == Partition::Kind::stored) continue;
      job_.checkpoint();
      const auto add = [&](BoxIndex box, BoxIndex partner, Range pivots) {
        const bool far = block.kind == Partition::Kind::admissible;
        append((far ? farProxies_ : nearProxies_)[box], partition_.pivots(pivots));
        if (far) partners_[box].push_back(partner);
      };
      if (isOutgoing()) add(block.source, block.target, block.targetPivots);
      if (!isOutgoing() || partition_.isSymmetric()) add(block.target, block.source, block.sourcePivots);
    }
  }

  void inheritProxies(Range level) {
    Array<BoxIndex> open(job_.budget());
    for (BoxIndex b = level.begin; b < level.end; ++b) {
      if ((tree_.boxes[b].*own_.side).empty()) continue;
      append(farProxies_[b], farProxies_[tree_.boxes[b].parent]);
      if (!tree_.boxes[b].isLeaf() && !farProxies_[b].empty()) open.push_back(b);
    }
    // The blocks of a box can each have a low rank, and together a high one. Its sample grows until it shows that.
    for (size_t further = 0; !open.empty(); further = std::max(2 * further, 4 * partition_.goal().rank))
      open = thinProxies(open, further);
    job_.progress().advance(level.size());
  }

  /// Keeps the proxies that span the others, as seen from each box's cells and some `further` points of it. Returns the
  /// boxes for which these were too few.
  Array<BoxIndex> thinProxies(std::span<const BoxIndex> boxes, size_t further) {
    Array<size_t> ranks(boxes.size(), job_.budget());
    Array<uint8_t> settled(boxes.size(), job_.budget());
    Array<BoxIndex> open(job_.budget());
    double couplings = 0;
    const auto slotsOf = [&](size_t i) {
      Slots sample = BoxSample(job_, partition_.samples(own_.side).cells(boxes[i]), {}).slots;
      appendSpread(sample, tree_.boxes[boxes[i]].*own_.side, further);
      sortDistinct(sample);
      return between(std::move(sample), farProxies_[boxes[i]]);
    };
    const auto thin = [&](size_t i, const BlockSlots& slots, MatrixView entries) {
      LevelledBlock block = levelled(entries, false);
      // A third of the sample is left over, as evidence that it has no more to show.
      const bool whole = block.rows() == (tree_.boxes[boxes[i]].*own_.side).size();
      const size_t maxRank = whole ? SIZE_MAX : 2 * block.rows() / 3 + 1;
      const Interpolative id = block.columnSkeleton(maxRank);
      ranks[i] = id.rank;
      settled[i] = id.rank < maxRank;
      if (!settled[i]) return;
      Slots kept(id.rank, job_.budget());
      for (size_t k = 0; k < id.rank; ++k) kept[k] = (isOutgoing() ? slots.targets : slots.sources)[id.order[k]];
      farProxies_[boxes[i]] = std::move(kept);
    };
    studyBlocks(job_, matrix_, boxes.size(), slotsOf, thin, [&](Range done) {
      for (size_t i = done.begin; i < done.end; ++i) {
        if (!settled[i]) open.push_back(boxes[i]);
        couplings += expectedCouplings(boxes[i], ranks[i]);
      }
      // Half for symmetry, and half again because the partners' ranks are guessed.
      job_.budget()->require(static_cast<size_t>(std::min(couplings / 4 * sizeof(double), 0x1p62)));
    });
    return open;
  }

  /// Fast waves have blocks of low rank but large skeletons, whose couplings can outgrow the memory.
  double expectedCouplings(BoxIndex box, size_t rank) const {
    double entries = 0;
    for (const BoxIndex partner : partners_[box]) {
      const size_t points = (isOutgoing() ? tree_.boxes[partner].targets : tree_.boxes[partner].sources).size();
      entries += static_cast<double>(rank * std::min(rank, points));
    }
    return entries;
  }

  void compress(std::span<const BoxIndex> boxes, bool rich) {
    own_.stages.emplace_back(job_);
    std::vector<std::optional<Interpolative>> batch;
    size_t first = 0;
    const auto slotsOf = [&](size_t i) {
      const Range places = own_.candidates(tree_, boxes[i]);
      batch.emplace_back();
      return between(Slots(own_.slots.begin() + places.begin, own_.slots.begin() + places.end, job_.budget()),
                     std::move((rich ? nearProxies_ : farProxies_)[boxes[i]]));
    };
    const auto choose = [&](size_t i, const BlockSlots&, MatrixView entries) {
      if (entries.rows * entries.cols > 0) batch[i - first] = levelled(entries, true).columnSkeleton();
    };
    studyBlocks(job_, matrix_, boxes.size(), slotsOf, choose, [&](Range done) {
      std::vector<Skeletons::Choice> choices;
      for (size_t i = 0; i < batch.size(); ++i)
        choices.push_back({boxes[first + i], batch[i] ? &*batch[i] : nullptr, {}});
      own_.record(job_, tree_, choices, rich);
      batch.clear();
      first = done.end;
    });
  }

  Job& job_;
  const Tree& tree_;
  const Partition& partition_;
  const KernelMatrix& matrix_;
  Skeletons& own_;
  /// For each box: the proxies of its regular and of its rich skeleton, and the boxes of its admissible blocks.
  Array<Slots> farProxies_, nearProxies_, partners_;
};

}  // namespace

void findSkeletons(Job& job, const Tree& tree, const Partition& partition, const KernelMatrix& matrix, Skeletons& own) {
  PivotCompressor(job, tree, partition, matrix, own).run();
}

}  // namespace fmm
