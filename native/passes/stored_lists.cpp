#include "passes/stored_lists.hpp"

#include <numeric>

#include "base/precision.hpp"

namespace fmm {
namespace {

constexpr size_t pairsPerTask = 1024;

/// In place of the Step::place of a step that is longer than those between cousins.
constexpr uint32_t longStep = ByStep<Step>::size;
constexpr ByStep<Step> cousinSteps = [] {
  ByStep<Step> table;
  forEachCousinStep(3, [&](Step step) { table[step] = step; });
  return table;
}();

}  // namespace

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
        census.hasWOrX = census.hasWOrX || source.level != target.level;
        if (source.level != target.level) return;
        Separation::Census::Count& count = census.shapes[placement.step.shape()];
        ++count.boxPairs;
        count.pointPairs += static_cast<double>(source.sources.size()) * target.targets.size();
      });
    });
    Separation::Census total;
    for (const Separation::Census& part : parts) {
      total.hasWOrX = total.hasWOrX || part.hasWOrX;
      part.shapes.forEach([&](Step shape, Separation::Census::Count count) {
        total.shapes[shape].boxPairs += count.boxPairs;
        total.shapes[shape].pointPairs += count.pointPairs;
      });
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
          const Placement placement = tree_.domain->placementOf(tree_.cubes[t], tree_.cubes[s]);
          if (separation_.matters(s, t, placement.distances.nearest)) visit(Entry{s, t, longStep}, placement);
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
    const double pointPairs =
        otherwise == u ? static_cast<double>(source.sources.size()) * target.targets.size() : infinity;
    if (placement.step.shape().x <= longestCousinStep) pair.place = placement.step.place;
    return separation_.admitsM2L(level_, placement.step, pointPairs) ? v : otherwise;
  }

  Job& job_;
  const Tree& tree_;
  Separation& separation_;
  int level_;
  std::span<const Entry> parents_;
};

StoredLists::StoredLists(Job& job, const Tree& tree, Separation& separation) : tree_(tree), lists_(kinds, List(job)) {
  Array<Entry> parents(1, {0, 0, longStep}, job.budget());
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

void StoredLists::findUWX(BoxIndex box, UWXLists& lists) const {
  for (const auto& [kind, found] : {std::pair{u, &lists.u}, {w, &lists.w}, {x, &lists.x}}) {
    found->clear();
    for (const Entry& entry : lists_[kind].of({box, box + 1})) {
      if (entry.source != box) found->push_back(entry.source);
    }
  }
}

size_t StoredLists::bytes() const {
  size_t total = 0;
  for (const List& list : lists_)
    total += list.entries.capacity() * sizeof(Entry) + list.starts.capacity() * sizeof(size_t);
  return total;
}

Step StoredLists::stepOf(Entry entry) const {
  if (entry.place != longStep) return cousinSteps.at(entry.place);
  return tree_.domain->placementOf(tree_.cubes[entry.target], tree_.cubes[entry.source]).step;
}

void StoredLists::addM2L(Range boxes, const ExpansionStore& store, Array<Transfer>& scratch,
                         Translator& translator) const {
  scratch.clear();
  for (const Entry entry : lists_[v].of(boxes))
    scratch.push_back({store.multipoles[entry.source], store.locals[entry.target], stepOf(entry)});
  translator.add(scratch);
}

std::vector<M2LCount> StoredLists::countM2L(Job& job) const {
  std::vector<M2LCount> counts;
  for (int level = 1; level <= tree_.depth(); ++level) {
    job.checkpoint();
    ByShape<uint64_t> found;
    for (const Entry entry : lists_[v].of(tree_.levels[level])) ++found[stepOf(entry).shape()];
    found.forEach([&](Step shape, uint64_t count) { counts.push_back({level, shape, count}); });
  }
  return counts;
}

}  // namespace fmm
