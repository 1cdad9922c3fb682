#include "methods/far_field.hpp"

#include <mutex>

namespace fmm {
namespace {

/// Walks the V lists of a range of boxes. Siblings share the search for their cousins.
class SeparatedBoxes {
 public:
  SeparatedBoxes(const Tree& tree, const Lists& lists) : tree_(tree), lists_(lists) {}

  /// Calls `visit(source, offset, counts)` for each cousin. `counts` tells those in the V list, so that the caller
  /// need not branch.
  template <class Visit>
  void forEach(BoxIndex target, Visit visit) {
    const Box& box = tree_.boxes[target];
    if (box.parent != parent_) lists_.findCousins(parent_ = box.parent, cousins_);
    const Offset own = offsetOfOctant(box.octant);
    for (const Lists::Cousin cousin : cousins_) visit(cousin.box, own - cousin.place, wellSeparated[own - cousin.place]);
  }

 private:
  const Tree& tree_;
  const Lists& lists_;
  BoxIndex parent_ = noBox;
  std::vector<Lists::Cousin> cousins_;
};

}  // namespace

struct FarField::Worker {
  std::unique_ptr<Expander> expander;
  SeparatedBoxes separated;
  Array<double> leafLocals;
  Lists::Uneven uneven{};
  std::array<Transfer, size_t{6} * 6 * 6> transfers{};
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
  const size_t fewest = size_t{128} >> tree_.dim, most = std::clamp<size_t>(32768 / representation_.size(level), fewest, 256);
  const size_t blockSize = std::clamp<size_t>(size_t{boxes.size()} / 128 * 8, fewest, most);
  job_.share(Job::blocksIn(boxes.size(), blockSize), [&](Tasks& tasks) {
    Worker worker{representation_.expander(arrays, job_.budget()), {tree_, lists_}, Array<double>(job_.budget())};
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
    expander.add({worker.transfers.data(), count});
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
  for (BoxIndex b = boxes.begin; b < boxes.end; ++b) {
    if (tree_.boxes[b].targets.empty()) continue;
    size_t count = 0;
    worker.separated.forEach(b, [&, local = locals_[b]](BoxIndex source, Offset offset, bool counts) {
      worker.transfers[count] = {multipoles_[source], local, offset};
      count += counts ? 1 : 0;
    });
    expander.add({worker.transfers.data(), count});
  }
  expander.finish();
}

void FarField::finishBoxes(Worker& worker, int level, Range boxes) {
  Expander& expander = *worker.expander;
  for (BoxIndex b = boxes.begin; b < boxes.end; ++b) {
    const Box& box = tree_.boxes[b];
    if (box.targets.empty()) continue;
    lists_.findUneven(b, worker.uneven);
    for (const BoxIndex x : worker.uneven.x) expander.formLocal(tree_.cubes[b], level, tree_.boxes[x].sources, locals_[b]);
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
    SeparatedBoxes separated(tree, lists);
    for (BoxIndex b = boxes.begin + block.begin; b < boxes.begin + block.end; ++b) {
      if (!tree.boxes[b].targets.empty()) separated.forEach(b, [&](BoxIndex, Offset offset, bool counts) { found[offset] += counts; });
    }
    const std::lock_guard lock(merging);
    for (size_t i = 0; i < found.values.size(); ++i) total.values[i] += found.values[i];
  });
  return total;
}

}  // namespace fmm
