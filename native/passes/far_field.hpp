// The two passes of the fast multipole method (Greengard and Rokhlin, J. Comput. Phys. 73, 1987), for any dimension and
// representation. Each box is written by one task alone, so neither pass needs a lock.
#pragma once

#include "base/stopwatch.hpp"
#include "passes/expansion_store.hpp"
#include "passes/interactions.hpp"

namespace fmm {

/// P2M at the leaves, and M2M up the tree, for one input.
void upwardPass(Job& job, Quantities quantities, const PairArrays& input, ExpansionStore& store);

/// L2L, M2L and P2L into each box's local expansion, and at the leaves L2P and M2P. It is one stage of progress.
void downwardPass(Job& job, Quantities quantities, const PairArrays& input, const Interactions& lists,
                  ExpansionStore& store);

/// Both passes, for each input in turn.
void addFarField(Job& job, const Tree& tree, const Interactions& lists, const Representation& representation,
                 Quantities quantities, const PairArrays& arrays, Stopwatch& watch);

}  // namespace fmm
