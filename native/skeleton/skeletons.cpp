#include "skeleton/skeletons.hpp"

#include <numeric>

#include "base/error.hpp"
#include "skeleton/box_compression.hpp"

namespace fmm {
namespace {

/// The boxes that are compressed together have about this many entries in their first round.
constexpr double entriesPerBatch = 1 << 20;
constexpr size_t boxesPerBatch = 512;

/// Far above the rank of any kernel that is smooth away from the diagonal, by dimension.
constexpr size_t largestRank[] = {0, 400, 1200, 3000};

class Compressor {
 public:
  Compressor(Job& job, const Tree& tree, const Lists& lists, const KernelMatrix& matrix, CompressionGoal goal,
             size_t targets)
      : job_(job), tree_(tree), lists_(lists), matrix_(matrix), goal_(goal) {
    // The squared error of the whole matrix is shared among both sides and all levels, and by points among the boxes.
    const double shares = 2.0 * std::clamp(tree.depth(), 1, 16);
    errorOfLevel_ = goal.rowError * std::sqrt(static_cast<double>(targets) / shares);
  }

  /// Gives each of the boxes a rich or a regular skeleton, in one new stage.
  void compress(std::span<const BoxIndex> boxes, bool rich, Skeletons& own, const Skeletons& others) {
    own.stages.emplace_back(job_);
    while (!boxes.empty()) {
      size_t count = 0;
      for (double entries = 0;
           count < std::min(boxes.size(), boxesPerBatch) && (entries < entriesPerBatch || count < 4); ++count) {
        const size_t candidates = own.candidates(tree_, boxes[count]).size();
        entries +=
            static_cast<double>((candidates + 8) * (proxyCount(candidates, rich) + tree_.boxes[boxes[count]].level));
      }
      std::vector<std::optional<BoxCompression>> batch(count);
      job_.forEach(count, [&](size_t i) { begin(boxes[i], rich, own, others, batch[i]); });
      playRounds(batch);
      record(boxes.first(count), batch, own, rich ? own.near : own.far);
      job_.progress().advance(count);
      boxes = boxes.subspan(count);
    }
  }

 private:
  size_t proxyCount(size_t candidates, bool rich) const {
    const double rank = std::min(static_cast<double>(candidates), goal_.rank * (rich ? 1.7 : 1));
    return static_cast<size_t>(goal_.thoroughness * (3 * rank + 9));
  }

  void begin(BoxIndex box, bool rich, const Skeletons& own, const Skeletons& others,
             std::optional<BoxCompression>& place) const {
    const Range candidates = own.candidates(tree_, box);
    if (candidates.empty()) return;
    const double share = (tree_.boxes[box].*own.side).size() / static_cast<double>(own.set.slots());
    place.emplace(job_, own, candidates, Proxies(job_, tree_, lists_, others, box, rich),
                  proxyCount(candidates.size(), rich), Truncation{errorOfLevel_ * std::sqrt(share), goal_.blockError});
  }

  void playRounds(std::span<std::optional<BoxCompression>> batch) const {
    for (;;) {
      std::vector<BoxCompression*> open;
      std::vector<EntryBlock> blocks;
      for (auto& compression : batch) {
        if (compression && !compression->isDone()) blocks.push_back(open.emplace_back(&*compression)->missingEntries());
      }
      if (open.empty()) return;
      matrix_.fill(blocks);
      for (const EntryBlock& block : blocks) matrix_.requireCompressible(block);
      job_.forEach(open.size(), [&](size_t i) { open[i]->advance(); });
    }
  }

  void record(std::span<const BoxIndex> boxes, std::span<const std::optional<BoxCompression>> batch, Skeletons& own,
              Array<Range>& ranges) const {
    size_t orderCount = 0, coefficientCount = Planes::overrun;
    for (const auto& compression : batch) {
      orderCount += compression ? compression->result().order.size() : 0;
      coefficientCount += compression ? compression->result().coefficients.size() : 0;
    }
    Stage& stage = own.stages.back();
    uint32_t* order = stage.orders.emplace_back(orderCount, job_.budget()).data();
    double* coefficients = stage.coefficients.emplace_back(coefficientCount, 0.0, job_.budget()).data();

    for (size_t i = 0; i < boxes.size(); ++i) {
      const auto first = static_cast<uint32_t>(own.slots.size());
      ranges[boxes[i]] = {first, first};
      if (!batch[i]) continue;
      const Interpolative& id = batch[i]->result();
      requireModest(id.rank, first);
      for (size_t k = 0; k < id.rank; ++k) {
        own.slots.push_back(uint32_t{own.slots[batch[i]->candidates().begin + id.order[k]]});
        own.weights.push_back(batch[i]->weights()[k]);
      }
      ranges[boxes[i]].end += id.rank;
      if (id.rank > 0) stage.maps.push_back({batch[i]->candidates(), ranges[boxes[i]], order, coefficients});
      order = std::ranges::copy(id.order, order).out;
      coefficients = std::ranges::copy(id.coefficients, coefficients).out;
    }
  }

  void requireModest(size_t rank, size_t placesUsed) const {
    if (placesUsed + rank > UINT32_MAX) throw Error(Failure::outOfRange, "The skeletons need over 2^32 points.");
    if (rank <= largestRank[tree_.dim]) return;
    throw Error(Failure::accuracy,
                "The kernel does not compress: a box needs a skeleton of " + std::to_string(rank) +
                    " points. Between distant points it must be smooth, oscillate little, and be computed "
                    "more accurately than the tolerance. Use method 'direct', or a larger tolerance.");
  }

  Job& job_;
  const Tree& tree_;
  const Lists& lists_;
  const KernelMatrix& matrix_;
  CompressionGoal goal_;
  double errorOfLevel_;
};

}  // namespace

Skeletons::Skeletons(Job& job, const Tree& tree, const PointSet& set, Side side)
    : set(set),
      side(side),
      slots(everySlot(job, set)),
      weights(set.slots(), 1.0, job.budget()),
      near(tree.boxes.size(), job.budget()),
      far(tree.boxes.size(), Range{}, job.budget()) {
  for (const PointSet::Pile& pile : set.piles) weights[pile.slot] = std::sqrt(pile.copies.size());
  for (size_t b = 0; b < tree.boxes.size(); ++b) near[b] = tree.boxes[b].*side;
}

Range Skeletons::candidates(const Tree& tree, BoxIndex box) const {
  const Range children = tree.boxes[box].children;
  return children.empty() ? near[box] : Range{far[children.begin].begin, far[children.end - 1].end};
}

void findSkeletons(Job& job, const Tree& tree, const Lists& lists, const KernelMatrix& matrix, CompressionGoal goal,
                   Skeletons& outgoing, Skeletons& incoming) {
  const size_t sides = &outgoing == &incoming ? 1 : 2;
  job.progress().beginStage(tree.boxes.size() * sides * (goal.rich ? 2 : 1));
  Compressor compressor(job, tree, lists, matrix, goal, incoming.set.slots());
  Array<BoxIndex> boxes(job.budget());
  const auto compressBothSides = [&](bool rich) {
    compressor.compress(boxes, rich, outgoing, incoming);
    if (sides == 2) compressor.compress(boxes, rich, incoming, outgoing);
  };

  if (goal.rich) {
    for (BoxIndex b = 1; b < tree.boxes.size(); ++b) {
      if (tree.boxes[b].isLeaf()) boxes.push_back(b);
    }
    compressBothSides(true);
  }
  for (int level = tree.depth(); level >= Lists::firstSeparatedLevel; --level) {
    boxes.resize(tree.levels[level].size());
    std::iota(boxes.begin(), boxes.end(), tree.levels[level].begin);
    compressBothSides(false);
  }
}

}  // namespace fmm
