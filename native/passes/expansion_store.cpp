#include "passes/expansion_store.hpp"

namespace fmm {

ExpansionStore::ExpansionStore(Job& job, const Tree& tree, const Representation& representation)
    : tree(tree),
      representation(representation),
      multipoles(tree.boxes.size(), nullptr, job.budget()),
      locals(tree.boxes.size(), nullptr, job.budget()),
      storage_(job.budget()) {
  const auto forEachExpansion = [&](auto visit) {
    for (int level = representation.firstLevel(); level <= tree.depth(); ++level) {
      const size_t size = representation.size(level), localSize = representation.localSize(level);
      for (BoxIndex b = tree.levels[level].begin; b < tree.levels[level].end; ++b) {
        if (!tree.boxes[b].sources.empty()) visit(multipoles[b], size);
        if (!tree.boxes[b].targets.empty() && !tree.boxes[b].isLeaf()) visit(locals[b], localSize);
      }
    }
  };
  size_t total = 0;
  forEachExpansion([&](double*& /*expansion*/, size_t size) { total += size; });
  storage_.resize(total);
  double* next = storage_.data();
  forEachExpansion([&](double*& expansion, size_t size) { expansion = std::exchange(next, next + size); });
}

}  // namespace fmm
