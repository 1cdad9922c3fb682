#include "methods/far_field.hpp"

#include <mutex>

namespace fmm {
namespace {

/// Walks the V lists of boxes, family by family: siblings share the search for their cousins.
class SeparatedBoxes {
 public:
  SeparatedBoxes(const Tree& tree, const Lists& lists) : tree_(tree), lists_(lists) {}

  /// Calls `visit(source, target, offset)` for each cousin of each box with targets, and `endFamily()` after the last
  /// of a family. The V lists are the pairs whose offset is well separated. Each source meets the siblings in a row,
  /// so that it stays in the cache and no sum has to wait for the one before it.
  template <class Visit, class EndFamily>
  void forEach(Range boxes, Visit visit, EndFamily endFamily) {
    for (BoxIndex b = boxes.begin; b < boxes.end;) {
      const BoxIndex parent = tree_.boxes[b].parent;
      std::array<Lists::Cousin, 8> siblings{};
      size_t count = 0;
      for (; b < boxes.end && tree_.boxes[b].parent == parent; ++b) {
        if (!tree_.boxes[b].targets.empty()) siblings[count++] = {b, offsetOfOctant(tree_.boxes[b].octant)};
      }
      if (count == 0) continue;
      lists_.findCousins(parent, cousins_);
      for (const Lists::Cousin cousin : cousins_) {
        for (size_t i = 0; i < count; ++i) visit(cousin.box, siblings[i].box, siblings[i].place - cousin.place);
      }
      endFamily();
    }
  }

 private:
  const Tree& tree_;
  const Lists& lists_;
  std::vector<Lists::Cousin> cousins_;
};

}  // namespace

struct FarField::Worker {
  std::unique_ptr<Expander> expander;
  SeparatedBoxes separated;
  Array<double> leafLocals;
  /// Room for all of a family's cousins.
  Array<Transfer> transfers;
  Lists::Uneven uneven{};
};

FarField::FarField(Job& job, const Tree& tree, const Lists& lists, const Representation& representation)
    : job_(job),
      tree_(tree),
      lists_(lists),
      representation_(representation),
      storage_(job.budget()),
      multipoles_(tree.boxes.size(), nullptr, job.budget()),
      locals_(tree.boxes.size(), nullptr, job.budget()) {
  const auto forEachExpansion = [&](auto visit) {
    for (int level = firstLevel; level <= tree.depth(); ++level) {
      const size_t size = representation.size(level);
      for (BoxIndex b = tree.levels[level].begin; b < tree.levels[level].end; ++b) {
        if (!tree.boxes[b].sources.empty()) visit(multipoles_[b], size);
        if (!tree.boxes[b].targets.empty() && !tree.boxes[b].isLeaf()) visit(locals_[b], size);
      }
    }
  };
  size_t total = 0;
  forEachExpansion([&](double*& /*expansion*/, size_t size) { total += size; });
  storage_.resize(total);
  double* next = storage_.data();
  forEachExpansion([&](double*& expansion, size_t size) { expansion = std::exchange(next, next + size); });
}

void FarField::forEachBlock(int level, const FieldArrays& arrays, const std::function<void(Worker&, Range)>& body) {
  // Long blocks fill the batches of translations. Short ones keep their expansions in the cache and the threads busy.
  const Range boxes = tree_.levels[level];
  const size_t fewest = size_t{128} >> tree_.dim,
               most = std::clamp<size_t>(32768 / representation_.size(level), fewest, 256);
  const size_t blockSize = std::clamp<size_t>(size_t{boxes.size()} / 128 * 8, fewest, most);
  job_.share(Job::blocksIn(boxes.size(), blockSize), [&](Tasks& tasks) {
    Worker worker{representation_.expander(arrays, job_.budget()),
                  {tree_, lists_},
                  Array<double>(job_.budget()),
                  Array<Transfer>(static_cast<size_t>(std::pow(12, tree_.dim)), job_.budget())};
    for (size_t task = 0; tasks.next(task);) {
      const Range block = Job::blockOf(boxes.size(), blockSize, task);
      body(worker, {boxes.begin + block.begin, boxes.begin + block.end});
    }
  });
}

void FarField::upward(const FieldArrays& arrays) {
  for (int level = tree_.depth(); level >= firstLevel; --level) {
    forEachBlock(level, arrays, [&](Worker& worker, Range boxes) { gatherMultipoles(worker, level, boxes); });
  }
}

void FarField::downward(const FieldArrays& arrays) {
  job_.progress().beginStage(tree_.boxes.size());
  // A leaf on level 1 has no local expansion, but it can have a W list.
  for (int level = 1; level <= tree_.depth(); ++level) {
    forEachBlock(level, arrays, [&](Worker& worker, Range boxes) {
      if (level >= firstLevel) gatherLocals(worker, level, boxes);
      finishBoxes(worker, level, boxes);
      job_.progress().advance(boxes.size());
    });
  }
}

void FarField::gatherMultipoles(Worker& worker, int level, Range boxes) {
  Expander& expander = *worker.expander;
  const size_t size = representation_.size(level);
  const bool hasChildren = level < tree_.depth();
  if (hasChildren) expander.begin(Move::up, level);
  for (BoxIndex b = boxes.begin; b < boxes.end; ++b) {
    const Box& box = tree_.boxes[b];
    if (box.sources.empty()) continue;
    std::fill_n(multipoles_[b], size, 0.0);
    if (box.isLeaf()) expander.formMultipole(tree_.cubes[b], level, box.sources, multipoles_[b]);
    size_t count = 0;
    for (BoxIndex c = box.children.begin; c < box.children.end; ++c) {
      if (!multipoles_[c]) continue;
      worker.transfers[count++] = {multipoles_[c], multipoles_[b], diagonalOfOctant(tree_.boxes[c].octant, tree_.dim)};
    }
    if (count > 0) expander.add({worker.transfers.data(), count});
  }
  expander.finish();
}

void FarField::gatherLocals(Worker& worker, int level, Range boxes) {
  Expander& expander = *worker.expander;
  const size_t size = representation_.size(level);
  worker.leafLocals.resize(boxes.size() * size);

  expander.begin(Move::down, level);
  for (BoxIndex b = boxes.begin; b < boxes.end; ++b) {
    const Box& box = tree_.boxes[b];
    if (box.targets.empty()) continue;
    if (box.isLeaf()) locals_[b] = &worker.leafLocals[(b - boxes.begin) * size];
    std::fill_n(locals_[b], size, 0.0);
    const Transfer inheritance{locals_[box.parent], locals_[b], diagonalOfOctant(box.octant, tree_.dim)};
    if (level > firstLevel) expander.add({&inheritance, 1});
  }
  expander.finish();

  expander.begin(Move::across, level);
  Transfer* const first = worker.transfers.data();
  Transfer* last = first;
  worker.separated.forEach(
      boxes,
      [&, multipoles = multipoles_.data(), locals = locals_.data()](BoxIndex source, BoxIndex target, Offset offset) {
        *last = {multipoles[source], locals[target], offset};
        last += wellSeparated[offset] ? 1 : 0;
      },
      [&] {
        expander.add({first, std::exchange(last, first)});
      });
  expander.finish();
}

void FarField::finishBoxes(Worker& worker, int level, Range boxes) {
  Expander& expander = *worker.expander;
  for (BoxIndex b = boxes.begin; b < boxes.end; ++b) {
    const Box& box = tree_.boxes[b];
    if (box.targets.empty()) continue;
    lists_.findUneven(b, worker.uneven);
    for (const BoxIndex x : worker.uneven.x)
      expander.formLocal(tree_.cubes[b], level, tree_.boxes[x].sources, locals_[b]);
    for (const BoxIndex w : worker.uneven.w) {
      job_.throwIfCancelled();
      expander.evaluateMultipole(tree_.cubes[w], tree_.boxes[w].level, multipoles_[w], box.targets);
    }
    if (box.isLeaf() && level >= firstLevel) expander.evaluateLocal(tree_.cubes[b], level, locals_[b], box.targets);
  }
}

ByOffset<uint64_t> countTransfers(Job& job, const Tree& tree, const Lists& lists, int level) {
  ByOffset<uint64_t> total;
  std::mutex merging;
  const Range boxes = tree.levels[level];
  job.forEachBlock(boxes.size(), size_t{8192} >> tree.dim, [&](Range block) {
    ByOffset<uint32_t> found;
    SeparatedBoxes(tree, lists)
        .forEach(
            {boxes.begin + block.begin, boxes.begin + block.end},
            [&](BoxIndex, BoxIndex, Offset offset) { ++found[offset]; }, [] {});
    const std::lock_guard lock(merging);
    for (Offset offset = -largestOffset; offset <= largestOffset; ++offset)
      total[offset] += wellSeparated[offset] ? found[offset] : 0;
  });
  return total;
}

}  // namespace fmm
