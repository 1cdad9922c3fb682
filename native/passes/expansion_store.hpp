#pragma once

#include "geometry/tree.hpp"
#include "passes/representation.hpp"

namespace fmm {

/// The expansions of one input, by box. The upward pass writes the multipoles, and the downward pass reads them.
class ExpansionStore {
 public:
  ExpansionStore(Job& job, const Tree& tree, const Representation& representation);

  const Tree& tree;
  const Representation& representation;
  /// Null where there is none. A leaf's local expansion is not kept: the downward pass lends it scratch space.
  Array<double*> multipoles, locals;

 private:
  Array<double> storage_;
};

}  // namespace fmm
