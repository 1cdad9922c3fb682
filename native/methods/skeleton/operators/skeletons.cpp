#include "methods/skeleton/operators/skeletons.hpp"

#include <numeric>

#include "base/error.hpp"
#include "methods/skeleton/operators/box_compression.hpp"

namespace fmm {
namespace {

/// The boxes that are compressed together have about this many entries in their first round.
constexpr double entriesPerBatch = 1 << 20;
constexpr size_t boxesPerBatch = 512;

/// Far above the rank of any kernel that is smooth away from the diagonal, by dimension.
constexpr size_t largestRank[] = {0, 400, 1200, 3000};

/// They are the last points of the work vector, which belong to the top few levels.
constexpr size_t mostLandmarks = 1024;

class Compressor {
 public:
  Compressor(Job& job, const Tree& tree, const Lists& lists, const KernelMatrix& matrix, CompressionGoal goal,
             size_t targets, Clues& clues)
      : job_(job), tree_(tree), lists_(lists), matrix_(matrix), goal_(goal), clues_(clues) {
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
      std::vector<Skeletons::Choice> choices;
      for (size_t i = 0; i < count; ++i) {
        if (!batch[i]) choices.push_back({boxes[i], nullptr, {}});
        if (batch[i]) choices.push_back({boxes[i], &batch[i]->result(), batch[i]->weights()});
      }
      gatherClues(batch, rich);
      requireModestRanks(boxes, batch, own.side);
      own.record(job_, tree_, choices, rich);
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

  void gatherClues(std::span<const std::optional<BoxCompression>> batch, bool rich) const {
    std::vector<size_t> ranks;
    for (const auto& compression : batch) {
      if (!compression) continue;
      if (const std::optional<Entry> suspect = compression->suspect()) clues_.suspects.push_back(*suspect);
      const size_t rank = compression->result().rank;
      if (!rich && 4 * rank <= size_t{3} * compression->candidates().size()) ranks.push_back(rank);
    }
    if (clues_.rank > 0 || 2 * ranks.size() <= batch.size()) return;
    std::ranges::sort(ranks);
    clues_.rank = ranks[ranks.size() / 2];
  }

  /// Large decompositions are slow, so it does not wait for the largest rank if a batch is clearly heading there.
  void requireModestRanks(std::span<const BoxIndex> boxes, std::span<const std::optional<BoxCompression>> batch,
                          Side side) const {
    size_t compressed = 0, hopeless = 0;
    for (size_t i = 0; i < batch.size(); ++i) {
      if (!batch[i]) continue;
      const auto rank = static_cast<double>(batch[i]->result().rank);
      if (batch[i]->result().rank > largestRank[tree_.dim]) throw Incompressible();
      BoxIndex top = boxes[i];
      while (tree_.boxes[top].level > Lists::firstSeparatedLevel) top = tree_.boxes[top].parent;
      // A skeleton that is already large, and keeps nearly all candidates, goes on growing with the number of points.
      const bool grows = batch[i]->gaveUp() || (rank > 2 * goal_.rank && rank > 0.9 * batch[i]->candidates().size());
      const double rankAtTop = rank * (tree_.boxes[top].*side).size() / (tree_.boxes[boxes[i]].*side).size();
      ++compressed;
      hopeless += grows && rankAtTop > static_cast<double>(largestRank[tree_.dim]) ? 1 : 0;
    }
    if (hopeless > 2 && 2 * hopeless > compressed) throw Incompressible();
  }

  Job& job_;
  const Tree& tree_;
  const Lists& lists_;
  const KernelMatrix& matrix_;
  CompressionGoal goal_;
  Clues& clues_;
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

void Skeletons::record(Job& job, const Tree& tree, std::span<const Choice> choices, bool rich) {
  size_t orderCount = 0, coefficientCount = Planes::overrun;
  for (const Choice& choice : choices) {
    orderCount += choice.id ? choice.id->order.size() : 0;
    coefficientCount += choice.id ? choice.id->coefficients.size() : 0;
  }
  Stage& stage = stages.back();
  uint32_t* order = stage.orders.emplace_back(orderCount, job.budget()).data();
  double* coefficients = stage.coefficients.emplace_back(coefficientCount, 0.0, job.budget()).data();

  for (const auto& [box, id, chosenWeights] : choices) {
    const Range from = candidates(tree, box);
    const auto first = static_cast<uint32_t>(slots.size());
    Range& skeleton = (rich ? near : far)[box] = {first, first};
    if (!id) continue;
    if (first + id->rank > UINT32_MAX) throw Error(Failure::outOfRange, "The skeletons need over 2^32 points.");
    for (size_t k = 0; k < id->rank; ++k) slots.push_back(uint32_t{slots[from.begin + id->order[k]]});
    weights.insert(weights.end(), chosenWeights.begin(), chosenWeights.end());
    skeleton.end += id->rank;
    if (id->rank > 0) stage.maps.push_back({from, skeleton, order, coefficients});
    order = std::ranges::copy(id->order, order).out;
    coefficients = std::ranges::copy(id->coefficients, coefficients).out;
  }
}

void findSkeletons(Job& job, const Tree& tree, const Lists& lists, const KernelMatrix& matrix, CompressionGoal goal,
                   Skeletons& outgoing, Skeletons& incoming, Clues& clues) {
  const size_t sides = &outgoing == &incoming ? 1 : 2;
  job.progress().beginStage(tree.boxes.size() * sides * (goal.rich ? 2 : 1));
  Compressor compressor(job, tree, lists, matrix, goal, incoming.set.slots(), clues);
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
  for (const auto& [own, landmarks] :
       {std::pair{&outgoing, &clues.landmarks.sources}, {&incoming, &clues.landmarks.targets}}) {
    const auto count = static_cast<ptrdiff_t>(std::min(own->slots.size() - own->set.slots(), mostLandmarks));
    landmarks->assign(own->slots.end() - count, own->slots.end());
  }
}

}  // namespace fmm
