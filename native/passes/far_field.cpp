#include "passes/far_field.hpp"

namespace fmm {

struct FarField::Worker {
  std::unique_ptr<Expander> expander;
  Array<double> leafLocals;
  Array<Transfer> transfers;
  Lists::Uneven uneven{};
};

FarField::FarField(Job& job, const Tree& tree, const Interactions& lists, const Representation& representation)
    : job_(job),
      tree_(tree),
      lists_(lists),
      representation_(representation),
      firstLevel_(representation.firstLevel()),
      storage_(job.budget()),
      multipoles_(tree.boxes.size(), nullptr, job.budget()),
      locals_(tree.boxes.size(), nullptr, job.budget()) {
  const auto forEachExpansion = [&](auto visit) {
    for (int level = firstLevel_; level <= tree.depth(); ++level) {
      for (BoxIndex b = tree.levels[level].begin; b < tree.levels[level].end; ++b) {
        if (!tree.boxes[b].sources.empty()) visit(multipoles_[b], representation.size(level));
        if (!tree.boxes[b].targets.empty() && !tree.boxes[b].isLeaf())
          visit(locals_[b], representation.localSize(level));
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
               most = std::clamp<size_t>(representation_.boxesPerTask(std::max(level, firstLevel_)), fewest, 256);
  const size_t blockSize = std::clamp<size_t>(size_t{boxes.size()} / 128 * 8, fewest, most);
  job_.share(Job::blocksIn(boxes.size(), blockSize), [&](Tasks& tasks) {
    Worker worker{representation_.expander(arrays, job_.budget()), Array<double>(job_.budget()),
                  Array<Transfer>(job_.budget())};
    for (size_t task = 0; tasks.next(task);) {
      const Range block = Job::blockOf(boxes.size(), blockSize, task);
      body(worker, {boxes.begin + block.begin, boxes.begin + block.end});
    }
  });
}

void FarField::add(Quantities quantities, const PairArrays& arrays, Stopwatch& watch) {
  for (int input = 0; input < arrays.inputs; ++input) {
    const FieldArrays one = inputOf(arrays, quantities, input);
    upward(one);
    watch.lap(Phase::upward);
    downward(one);
    watch.lap(Phase::downward);
  }
}

void FarField::upward(const FieldArrays& arrays) {
  for (int level = tree_.depth(); level >= firstLevel_; --level) {
    forEachBlock(level, arrays, [&](Worker& worker, Range boxes) { gatherMultipoles(worker, level, boxes); });
  }
}

void FarField::downward(const FieldArrays& arrays) {
  job_.progress().beginStage(tree_.boxes.size());
  // A leaf above the first level has no local expansion, but it can have a W list.
  for (int level = 1; level <= tree_.depth() && firstLevel_ <= tree_.depth(); ++level) {
    forEachBlock(level, arrays, [&](Worker& worker, Range boxes) {
      if (level >= firstLevel_) gatherLocals(worker, level, boxes);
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
    std::array<Transfer, 8> children;
    size_t count = 0;
    for (BoxIndex c = box.children.begin; c < box.children.end; ++c) {
      if (!multipoles_[c]) continue;
      children[count++] = {multipoles_[c], multipoles_[b], diagonalOfOctant(tree_.boxes[c].octant, tree_.dim)};
    }
    if (count > 0) expander.add({children.data(), count});
  }
  expander.finish();
  expander.complete(level, {&multipoles_[boxes.begin], boxes.size()});
}

void FarField::gatherLocals(Worker& worker, int level, Range boxes) {
  Expander& expander = *worker.expander;
  const size_t size = representation_.localSize(level);
  worker.leafLocals.resize(boxes.size() * size);

  expander.begin(Move::down, level);
  for (BoxIndex b = boxes.begin; b < boxes.end; ++b) {
    const Box& box = tree_.boxes[b];
    if (box.targets.empty()) continue;
    if (box.isLeaf()) locals_[b] = &worker.leafLocals[(b - boxes.begin) * size];
    std::fill_n(locals_[b], size, 0.0);
    const Transfer inheritance{locals_[box.parent], locals_[b], diagonalOfOctant(box.octant, tree_.dim)};
    if (level > firstLevel_) expander.add({&inheritance, 1});
  }
  expander.finish();

  expander.begin(Move::across, level);
  lists_.addTransfers(boxes, {multipoles_.data(), locals_.data()}, worker.transfers, expander);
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
      job_.checkpoint();
      expander.evaluateMultipole(tree_.cubes[w], tree_.boxes[w].level, multipoles_[w], box.targets);
    }
    if (box.isLeaf() && level >= firstLevel_) expander.evaluateLocal(tree_.cubes[b], level, locals_[b], box.targets);
  }
}

}  // namespace fmm
