#include "methods/skeleton/operators/partition.hpp"

#include "base/error.hpp"
#include "methods/skeleton/operators/pair_tree.hpp"

namespace fmm {
namespace {

/// Twice the rank leaves each fit as many equations again to spare.
size_t cellsPerBox(const SearchGoal& goal) { return 2 * goal.rank + 8; }

/// One side of the grid, spread along the Morton curve, with the last of the landmarks.
Array<uint32_t> gridLines(Job& job, const PointSet& set, const SearchGoal& goal, std::span<const uint32_t> landmarks) {
  // The audit's grid has no fewer lines than it would for this many points.
  constexpr size_t fewestPoints = 11000;
  const auto count = static_cast<size_t>(
      std::sqrt(goal.gridEntriesPerPoint * static_cast<double>(std::max(set.slots(), fewestPoints))));
  landmarks = landmarks.last(std::min(landmarks.size(), count / 4));
  Array<uint32_t> lines(landmarks.begin(), landmarks.end(), job.budget());
  appendSpread(lines, set.all(), count, count);
  sortDistinct(lines);
  return lines;
}

}  // namespace

class Partition::Search {
 public:
  Search(Job& job, const Tree& tree, const KernelMatrix& matrix, Partition& result)
      : job_(job),
        tree_(tree),
        matrix_(matrix),
        result_(result),
        pairs_(job, tree, result.symmetric_),
        found_(job.budget()) {}

  void run(std::span<const Entry> anomalies) {
    job_.progress().beginStage(progressSteps);
    if (forecastStoredShare() > wholeShare) return result_.blocks_.push_back({0, 0, Kind::stored, {}, {}});
    for (const Entry entry : anomalies) pairs_.isolate(0, entry);
    // Each round judges the pairs that the last one has made. A buffer can reopen a pair that was admitted before, so
    // that a thin ridge is followed from wherever it was met.
    for (Range round{0, 0}; round.end < pairs_.size();) {
      round = {round.end, static_cast<Node>(pairs_.size())};
      judge(undecidedIn(round));
    }
    for (const auto& [node, block] : found_) {
      if (!pairs_.isSplit(node)) result_.blocks_.push_back(block);
    }
  }

 private:
  using Node = PairTree::Node;
  struct Found {
    Node node;
    Block block;
  };

  static constexpr uint64_t progressSteps = 1 << 30;
  /// A search calls the kernel two or three times for each entry that it stores, and could save no more than a tenth.
  static constexpr double wholeShare = 0.9;

  double entriesOf(PairOfBoxes pair) const {
    const double entries =
        static_cast<double>(tree_.boxes[pair.target].targets.size()) * tree_.boxes[pair.source].sources.size();
    return result_.symmetric_ && pair.target == pair.source ? entries / 2 : entries;
  }

  void requireRoomFor(double entries) const {
    if (entries > result_.goal_.mostEntries) throw Error(Failure::accuracy, "The kernel does not compress so far.");
    job_.budget()->require(static_cast<size_t>(std::min(entries * sizeof(double), 0x1p62)));
  }

  /// Calls `act(i, verdict)` for each pair, in order.
  template <class PairAt, class Act>
  void examineEach(size_t count, PairAt pairAt, Act act) const {
    std::vector<std::array<BoxSample, 2>> samples;
    std::vector<Verdict> verdicts;
    size_t first = 0;
    studyBlocks(
        job_, matrix_, count,
        [&](size_t i) {
          const auto& [targets, sources] = samples.emplace_back(samplesOf(pairAt(i)));
          verdicts.emplace_back();
          return BlockSlots{targets.slots, sources.slots};
        },
        [&](size_t i, const BlockSlots&, MatrixView entries) {
          const auto& [targets, sources] = samples[i - first];
          verdicts[i - first] = examine(job_, entries, targets, sources, result_.goal_.tolerance, maxRankOf(pairAt(i)));
        },
        [&](Range done) {
          for (size_t i = done.begin; i < done.end; ++i) act(i, verdicts[i - first]);
          first = done.end;
          samples.clear();
          verdicts.clear();
        });
  }

  std::array<BoxSample, 2> samplesOf(PairOfBoxes pair) const {
    std::array both{result_.samples(&Box::targets).of(pair.target), result_.samples(&Box::sources).of(pair.source)};
    // Leaves that touch are seen whole, and the kernel is not expected to be smooth between them.
    if (touch(tree_, pair)) both[0].folds = both[1].folds = {};
    return both;
  }

  size_t maxRankOf(PairOfBoxes pair) const {
    // Nothing but a block that vanishes is better than a stored one here.
    if (isNearField(pair)) return 1;
    return touch(tree_, pair) ? SIZE_MAX : cellsPerBox(result_.goal_) * 3 / 4;
  }

  bool isNearField(PairOfBoxes pair) const {
    return pair.target == pair.source || (!result_.goal_.rich && touch(tree_, pair));
  }

  /// A pair of leaves that would need most of their points as skeletons spoils these for all other pairs.
  bool isBetterStored(PairOfBoxes leaves, const Verdict& verdict) const {
    const size_t points =
        std::min(tree_.boxes[leaves.target].targets.size(), tree_.boxes[leaves.source].sources.size());
    return verdict.isRough() || 3 * verdict.sourcePivots.size() > 2 * points;
  }

  /// Examines the leaves around random entries, to learn at the cost of a near field what the search would come to.
  double forecastStoredShare() const {
    const Box& root = tree_.boxes[0];
    const auto leaves = static_cast<size_t>(std::ranges::count_if(tree_.boxes, &Box::isLeaf));
    // It is kept to a few per cent of the matrix. Fewer trials than these tell too little.
    constexpr size_t fewestTrials = 32;
    const size_t trials = std::min(std::max(leaves / 2, fewestTrials), leaves * leaves / 16);
    if (trials < fewestTrials) return 0;
    const auto pairAt = [&](size_t i) {
      return leavesAround(tree_, {static_cast<uint32_t>(fixedUniform(i, 1) * root.targets.size()),
                                  static_cast<uint32_t>(fixedUniform(i, 2) * root.sources.size())});
    };
    double stored = 0;
    examineEach(trials, pairAt, [&](size_t i, const Verdict& verdict) {
      stored += isBetterStored(pairAt(i), verdict) ? 1 : 0;
      // Three standard deviations below the count, so that a plan which would fit is not refused.
      const auto tried = static_cast<double>(i + 1);
      const double surely = stored - 3 * std::sqrt(stored * (1 - stored / tried) + 1);
      if (surely > 0 && i + 1 >= fewestTrials) requireRoomFor(surely / tried * entriesOf({0, 0}));
    });
    return stored / static_cast<double>(trials);
  }

  /// Splits or stores what needs no examination, and returns the rest.
  Array<Node> undecidedIn(Range nodes) {
    // It bounds the memory of one examination, and makes only a few large pairs more.
    const size_t mostLines = std::max<size_t>(256, 2 * cellsPerBox(result_.goal_));
    Array<Node> undecided(job_.budget()), nearField(job_.budget());
    for (Node node = nodes.begin; node < nodes.end; ++node) {
      if (node % 1024 == 0) job_.checkpoint();
      const PairOfBoxes pair = pairs_[node];
      if (touch(tree_, pair) || result_.samples(&Box::targets).gridLinesIn(pair.target).size() > mostLines ||
          result_.samples(&Box::sources).gridLinesIn(pair.source).size() > mostLines) {
        pairs_.split(node);
      }
      if (!pairs_.isSplit(node)) (isNearField(pair) ? nearField : undecided).push_back(node);
    }
    // One entry is enough to tell that most of the near field does not vanish.
    Array<double> glimpses(nearField.size(), job_.budget());
    studyBlocks(
        job_, matrix_, nearField.size(),
        [&](size_t i) {
          const PairOfBoxes pair = pairs_[nearField[i]];
          return BlockSlots{Array<uint32_t>(1, tree_.boxes[pair.target].targets.end - 1, job_.budget()),
                            Array<uint32_t>(1, tree_.boxes[pair.source].sources.begin, job_.budget())};
        },
        [&](size_t i, const BlockSlots&, MatrixView entry) { glimpses[i] = std::abs(entry(0, 0)); }, [](Range) {});
    for (size_t i = 0; i < nearField.size(); ++i)
      glimpses[i] > result_.goal_.tolerance.absolute ? store(nearField[i]) : undecided.push_back(nearField[i]);
    return undecided;
  }

  void judge(const Array<Node>& nodes) {
    const auto pairAt = [&](size_t i) { return pairs_[nodes[i]]; };
    examineEach(nodes.size(), pairAt, [&](size_t i, const Verdict& verdict) {
      const PairOfBoxes pair = pairAt(i);
      const bool touching = touch(tree_, pair);
      if (verdict.isRough() && !touching) pairs_.splitWithBuffer(nodes[i]);
      if (verdict.speck) pairs_.isolate(nodes[i], *verdict.speck);
      if (pairs_.isSplit(nodes[i])) return;
      job_.progress().advance(static_cast<uint64_t>(progressSteps * entriesOf(pair) / entriesOf({0, 0}) / 2));
      if (pairs_.joinsLeaves(pair) && isBetterStored(pair, verdict)) return store(nodes[i]);
      if (verdict.sourcePivots.empty()) return;
      found_.push_back({nodes[i],
                        {pair.target, pair.source, touching ? Kind::adjacent : Kind::admissible,
                         keep(verdict.targetPivots), keep(verdict.sourcePivots)}});
    });
  }

  void store(Node node) {
    const PairOfBoxes pair = pairs_[node];
    found_.push_back({node, {pair.target, pair.source, Kind::stored, {}, {}}});
    requireRoomFor(storedEntries_ += entriesOf(pair));
  }

  Range keep(std::span<const uint32_t> pivots) {
    Array<uint32_t>& all = result_.pivots_;
    if (all.size() + pivots.size() > UINT32_MAX) throw Error(Failure::outOfRange, "The blocks need over 2^32 pivots.");
    all.insert(all.end(), pivots.begin(), pivots.end());
    return {static_cast<uint32_t>(all.size() - pivots.size()), static_cast<uint32_t>(all.size())};
  }

  Job& job_;
  const Tree& tree_;
  const KernelMatrix& matrix_;
  Partition& result_;
  PairTree pairs_;
  Array<Found> found_;
  double storedEntries_ = 0;
};

Partition::Partition(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix, bool symmetric,
                     const SearchGoal& goal, const Clues& clues)
    : goal_(goal),
      symmetric_(symmetric && points.targetsAreSources()),
      sources_(job, tree, points.sources, &Box::sources, cellsPerBox(goal),
               gridLines(job, points.sources, goal, clues.landmarks.sources)),
      blocks_(job.budget()),
      pivots_(job.budget()) {
  if (!symmetric_) {
    targets_.emplace(job, tree, points.targets(), &Box::targets, cellsPerBox(goal),
                     gridLines(job, points.targets(), goal, clues.landmarks.targets));
  }
  Search(job, tree, matrix, *this).run(clues.suspects);
}

}  // namespace fmm
