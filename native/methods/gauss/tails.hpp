// Expansions and a cut-off have errors in proportion to the charges nearby, not to the field. A target in the far tail
// of the charges has a field far below those errors, and is summed directly.
#pragma once

#include "methods/gauss/term_bounds.hpp"
#include "pairs/p2p.hpp"

namespace fmm {

struct TailGoal {
  /// The fields hold a kernel that is off by `kernelError` within `reach`, and left out beyond it.
  double kernelError, reach;
  /// A target may be off by `tolerance` times its own size, or times `floor`.
  double tolerance, floor;
};

/// Replaces the fields of each leaf of targets that may miss the goal, with the cut-off that it takes. `arrays` holds
/// the one input of `bounds`. Returns the number of pairs.
uint64_t sumTails(Job& job, const GaussScene& scene, const TermBounds& bounds, TailGoal goal, const P2PSpec& spec,
                  const PairArrays& arrays);

}  // namespace fmm
