// Which boxes meet, and how: the four lists of tree/lists.hpp, as the passes read them.
#pragma once

#include "expansions/representation.hpp"
#include "tree/lists.hpp"

namespace fmm {

class Interactions {
 public:
  /// By box.
  struct Expansions {
    double *const *multipoles, *const *locals;
  };

  virtual ~Interactions() = default;

  /// Whether a leaf is in the U list of each leaf in its own, so that a pair of points can serve both.
  virtual bool isSymmetric() const { return true; }
  /// Whether a leaf's separate targets meet its own sources directly.
  virtual bool meetsItself(BoxIndex /*leaf*/) const { return true; }
  /// U, without the box itself, and W and X.
  virtual void findUneven(BoxIndex box, Lists::Uneven& lists) const = 0;
  /// Hands the V lists of some boxes of one level to the expander. `scratch` may be enlarged.
  virtual void addTransfers(Range boxes, Expansions expansions, Array<Transfer>& scratch, Expander& expander) const = 0;
};

}  // namespace fmm
