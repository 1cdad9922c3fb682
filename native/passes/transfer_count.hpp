// How much work the V lists of a plan hold, for its report.
#pragma once

#include "expansions/any_step.hpp"

namespace fmm {

/// So many transfers cost as much as the one by `offset`.
struct TransferCount {
  int level;
  Offset offset;
  uint64_t count;
};

/// Counts the transfers of one level whose offsets are a StepCode.
class StepTally {
 public:
  StepTally(int dim, int level) : code_(dim) { counts_.fill({level, 0, 0}); }

  void add(Offset offset) {
    TransferCount& same = counts_[lengthClassOf(code_.squaredLength(offset))];
    same.offset = offset;
    ++same.count;
  }

  void appendTo(std::vector<TransferCount>& counts) const {
    std::ranges::copy_if(counts_, std::back_inserter(counts), [](TransferCount same) { return same.count > 0; });
  }

 private:
  StepCode code_;
  std::array<TransferCount, lengthClasses> counts_;
};

}  // namespace fmm
