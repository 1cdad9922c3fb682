#pragma once

#include "passes/interactions.hpp"

namespace fmm {

/// Boxes meet through expansions as soon as they do not touch. Then arithmetic gives the lists, and none is stored.
class StandardLists final : public Interactions {
 public:
  StandardLists(Job& job, const Tree& tree, uint32_t directLimit) : tree_(tree), lists_(job, tree, directLimit) {}

  void findUneven(BoxIndex box, Lists::Uneven& lists) const override { lists_.findUneven(box, lists); }
  void addTransfers(Range boxes, Expansions expansions, Array<Transfer>& scratch, Expander& expander) const override;

  /// How often each offset occurs in the V lists of a level.
  ByOffset<uint64_t> countTransfers(Job& job, int level) const;

 private:
  template <class Visit, class EndFamily>
  void forEachCousin(Range boxes, Visit visit, EndFamily endFamily) const;

  const Tree& tree_;
  Lists lists_;
};

}  // namespace fmm
