#pragma once

#include "passes/interactions.hpp"

namespace fmm {

/// Boxes meet through expansions as soon as they do not touch. Then arithmetic gives the lists, and none is stored.
class StandardLists final : public Interactions {
 public:
  StandardLists(Job& job, const Tree& tree, uint32_t directLimit) : tree_(tree), lists_(job, tree, directLimit) {}

  void findUWX(BoxIndex box, UWXLists& lists) const override { lists_.findUWX(box, lists); }
  void addM2L(Range boxes, const ExpansionStore& store, Array<Transfer>& scratch,
              Translator& translator) const override;
  std::vector<M2LCount> countM2L(Job& job) const override;

  const Lists& lists() const { return lists_; }

 private:
  template <class Visit, class EndFamily>
  void forEachCousin(Range boxes, Visit visit, EndFamily endFamily) const;

  const Tree& tree_;
  Lists lists_;
};

}  // namespace fmm
