// The representation for any kernel of the distance. A local expansion is a Chebyshev series on its box, and a
// multipole holds the sums of those polynomials over the sources. Neither knows the kernel: only the Crossings do.
#pragma once

#include "chebyshev/crossing.hpp"
#include "chebyshev/terms.hpp"
#include "expansions/representation.hpp"

namespace fmm {

class ChebyshevRepresentation final : public Representation {
 public:
  struct Level {
    /// -1 on the levels at the top that need no expansions.
    int degree = -1;
    std::vector<std::shared_ptr<const Crossing>> crossings;
  };

  /// The `offset` of a Transfer across. Those that differ only in the lowest three bits share a batch.
  static Offset offsetOf(size_t crossing, Symmetry symmetry) {
    return (static_cast<int>(crossing) * 6 + symmetry.order) * 8 + symmetry.reversed;
  }

  ChebyshevRepresentation(ScaledPotential potential, int components, int dim)
      : potential(std::move(potential)), components(components), terms(Terms::in(dim)), levels(1) {}

  int firstLevel() const override { return static_cast<int>(std::ranges::count(levels, -1, &Level::degree)); }
  size_t size(int level) const override { return Terms::padded(terms.countUpTo(levels[level].degree)); }
  /// A series for each component.
  size_t localSize(int level) const override { return components * size(level); }
  size_t boxesPerTask(int level) const override;
  double flops(int level, Offset offset) const override { return levels[level].crossings[offset / 48]->flops(); }
  std::unique_ptr<Expander> expander(const FieldArrays& arrays, const std::shared_ptr<Budget>& budget) const override;

  const ScaledPotential potential;
  const int components;
  const Terms& terms;
  std::vector<Level> levels;
};

template <Isa>
std::unique_ptr<Expander> makeChebyshevExpander(const ChebyshevRepresentation& representation,
                                                const FieldArrays& arrays, const std::shared_ptr<Budget>& budget);

}  // namespace fmm
