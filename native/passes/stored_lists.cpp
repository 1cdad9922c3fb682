#include "passes/stored_lists.hpp"

#include <limits>
#include <numeric>

namespace fmm {
namespace {

constexpr size_t pairsPerTask = 1024;

/// How a target box lies to a source box.
struct Placement {
  Placement(const Cube& target, const Cube& source, int dim) {
    const double across = (target.width + source.width) / 2, finer = std::min(target.width, source.width);
    for (int axis = 0; axis < dim; ++axis) {
      const ExactCoordinate to = target.centre[axis], from = source.centre[axis];
      const double along = (to.high - from.high) + (to.low - from.low), gap = std::max(std::abs(along) - across, 0.0);
      touching = touching && gap < finer / 2;
      step[axis] = static_cast<int32_t>(std::clamp(along / finer, -0x1p30, 0x1p30));
      distances.nearest += gap * gap;
      distances.farthest += (std::abs(along) + across) * (std::abs(along) + across);
    }
    distances = {std::sqrt(distances.nearest), std::sqrt(distances.farthest)};
    // Past these bounds a step overflows, or a gap is lost in rounding.
    touching = touching || (target.width == source.width ? distances.farthest > 0x1p29 * finer
                                                         : distances.nearest < 0x1p-45 * across);
  }

  Step step{};
  Distances distances{};
  /// Or to be treated so.
  bool touching = true;
};

}  // namespace

Step shapeOf(Step step) {
  const int32_t a = std::abs(step[0]), b = std::abs(step[1]), c = std::abs(step[2]);
  const int32_t longest = std::max({a, b, c}), shortest = std::min({a, b, c});
  return {longest, a ^ b ^ c ^ longest ^ shortest, shortest};
}

/// One level of the walk.
class StoredLists::Walk {
 public:
  Walk(Job& job, const Tree& tree, Separation& separation, int level, std::span<const Entry> parents)
      : job_(job), tree_(tree), separation_(separation), level_(level), parents_(parents) {}

  void takeCensus() {
    std::vector<Separation::Census> parts(Job::blocksIn(parents_.size(), pairsPerTask));
    job_.forEachBlock(parents_.size(), pairsPerTask, [&](Range block) {
      Separation::Census& census = parts[block.begin / pairsPerTask];
      forEachChildPair(block, [&](Entry pair, const Placement& placement) {
        const Box &source = tree_.boxes[pair.source], &target = tree_.boxes[pair.target];
        if (placement.touching) return;
        census.uneven = census.uneven || source.level != target.level;
        if (source.level != target.level) return;
        Separation::Census::Count& count = census.shapes[shapeOf(placement.step)];
        ++count.boxPairs;
        count.pointPairs += static_cast<double>(source.sources.size()) * target.targets.size();
      });
    });
    Separation::Census total;
    for (const Separation::Census& part : parts) {
      total.uneven = total.uneven || part.uneven;
      for (const auto& [shape, count] : part.shapes) {
        total.shapes[shape].boxPairs += count.boxPairs;
        total.shapes[shape].pointPairs += count.pointPairs;
      }
    }
    separation_.prepare(job_, level_, total);
  }

  void appendTo(std::vector<List>& lists) const {
    // A stretch at a time, so that the parts stay small.
    constexpr size_t stretch = 64 * pairsPerTask;
    std::vector parts(stretch / pairsPerTask * kinds, Array<Entry>(job_.budget()));
    for (size_t first = 0; first < parents_.size(); first += stretch) {
      job_.forEachBlock(std::min(stretch, parents_.size() - first), pairsPerTask, [&](Range block) {
        Array<Entry>* const found = &parts[block.begin / pairsPerTask * kinds];
        const Range parents{static_cast<uint32_t>(first + block.begin), static_cast<uint32_t>(first + block.end)};
        forEachChildPair(parents, [&](Entry pair, const Placement& placement) {
          const Kind kind = classify(pair, placement);
          found[kind].push_back(pair);
        });
      });
      for (size_t i = 0; i < parts.size(); ++i) {
        lists[i % kinds].entries.insert(lists[i % kinds].entries.end(), parts[i].begin(), parts[i].end());
        parts[i].clear();
      }
    }
  }

 private:
  /// A leaf stands for its own children.
  template <class Visit>
  void forEachChildPair(Range block, Visit visit) const {
    const auto childrenOf = [&](BoxIndex b) {
      return tree_.boxes[b].isLeaf() ? Range{b, b + 1} : tree_.boxes[b].children;
    };
    for (const Entry parent : parents_.subspan(block.begin, block.size())) {
      const Range sources = childrenOf(parent.source), targets = childrenOf(parent.target);
      for (BoxIndex t = targets.begin; t < targets.end; ++t) {
        for (BoxIndex s = sources.begin; s < sources.end && !tree_.boxes[t].targets.empty(); ++s) {
          if (tree_.boxes[s].sources.empty()) continue;
          const Placement placement(tree_.cubes[t], tree_.cubes[s], tree_.dim);
          if (separation_.matters(s, t, placement.distances.nearest)) visit(Entry{s, t, 0}, placement);
        }
      }
    }
  }

  Kind classify(Entry& pair, const Placement& placement) const {
    const Box &source = tree_.boxes[pair.source], &target = tree_.boxes[pair.target];
    const Kind otherwise = source.isLeaf() && target.isLeaf() ? u : split;
    if (placement.touching) return otherwise;
    if (source.level > target.level)
      return separation_.meetsPoints(level_, placement.distances, source.sources.size()) ? w : otherwise;
    if (source.level < target.level)
      return separation_.meetsPoints(level_, placement.distances, target.targets.size()) ? x : otherwise;
    const double pointPairs = otherwise == u ? static_cast<double>(source.sources.size()) * target.targets.size()
                                             : std::numeric_limits<double>::infinity();
    const std::optional<Offset> offset = separation_.transfer(level_, placement.step, pointPairs);
    pair.offset = offset.value_or(0);
    return offset ? v : otherwise;
  }

  Job& job_;
  const Tree& tree_;
  Separation& separation_;
  int level_;
  std::span<const Entry> parents_;
};

StoredLists::StoredLists(Job& job, const Tree& tree, Separation& separation) : lists_(kinds, List(job)) {
  Array<Entry> parents(1, {0, 0, 0}, job.budget());
  for (int level = 1; level <= tree.depth(); ++level) {
    Walk walk(job, tree, separation, level, parents);
    if (separation.needsCensus()) walk.takeCensus();
    walk.appendTo(lists_);
    parents = std::exchange(lists_[split].entries, Array<Entry>(job.budget()));
  }
  lists_.pop_back();
  for (List& list : lists_) list.sortByTarget(job, tree.boxes.size());
}

void StoredLists::List::sortByTarget(Job& job, size_t boxes) {
  starts.assign(boxes + 2, 0);
  for (const Entry& entry : entries) ++starts[entry.target + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Array<Entry> sorted(entries.size(), job.budget());
  for (size_t i = 0; i < entries.size(); ++i) {
    if (i % (1 << 18) == 0) job.checkpoint();
    sorted[starts[entries[i].target + 1]++] = entries[i];
  }
  entries = std::move(sorted);
}

bool StoredLists::meetsItself(BoxIndex leaf) const {
  const auto entries = lists_[u].of({leaf, leaf + 1});
  // The walk starts below the root.
  return leaf == 0 || std::ranges::find(entries, leaf, &Entry::source) != entries.end();
}

void StoredLists::findUneven(BoxIndex box, Lists::Uneven& lists) const {
  for (const auto& [kind, found] : {std::pair{u, &lists.u}, {w, &lists.w}, {x, &lists.x}}) {
    found->clear();
    for (const Entry& entry : lists_[kind].of({box, box + 1})) {
      if (entry.source != box) found->push_back(entry.source);
    }
  }
}

void StoredLists::addTransfers(Range boxes, Expansions expansions, Array<Transfer>& scratch, Expander& expander) const {
  scratch.clear();
  for (const Entry& entry : separated(boxes))
    scratch.push_back({expansions.multipoles[entry.source], expansions.locals[entry.target], entry.offset});
  expander.add(scratch);
}

}  // namespace fmm
