// The representation for any kernel of the distance. A local expansion is a Chebyshev series on its box, and a
// multipole holds the sums of those polynomials over the sources. Neither knows the kernel: only the M2L operators do.
#pragma once

#include "methods/chebyshev/operators/m2l.hpp"
#include "methods/chebyshev/operators/terms.hpp"
#include "passes/representation.hpp"

namespace fmm {

class ChebyshevRepresentation final : public Representation {
 public:
  struct Level {
    /// -1 on the levels at the top that need no expansions.
    int degree = -1;
    std::vector<std::shared_ptr<const M2LOperator>> m2l{};
    /// Places in `m2l`.
    ByShape<std::optional<uint32_t>> placeOfShape{};

    void add(Step shape, std::shared_ptr<const M2LOperator> serving) {
      placeOfShape[shape] = static_cast<uint32_t>(m2l.size());
      m2l.push_back(std::move(serving));
    }
    /// Null if there is none.
    const M2LOperator* m2lFor(Step step) const {
      const std::optional<uint32_t> place = placeOfShape.at(step.shape());
      return place ? m2l[*place].get() : nullptr;
    }
  };

  explicit ChebyshevRepresentation(const Kernel& kernel)
      : kernel(kernel),
        components(kernel.form->most.components()),
        terms(Terms::in(kernel.form->most.dim)),
        levels(1) {}

  int firstLevel() const override { return static_cast<int>(std::ranges::count(levels, -1, &Level::degree)); }
  size_t seriesSize(int level) const { return Terms::padded(terms.countUpTo(levels[level].degree)); }
  /// A series for each part of the strengths, and one for each component of the field.
  size_t size(int level) const override { return strengthParts * seriesSize(level); }
  size_t localSize(int level) const override { return components * seriesSize(level); }
  size_t boxesPerTask(int level) const override;
  double flops(int level, Step step) const override { return levels[level].m2lFor(step)->flops(); }
  std::unique_ptr<Operators> operators(Quantities quantities, const std::shared_ptr<Budget>& budget) const override;

  const Kernel kernel;
  const int components;
  const Terms& terms;
  std::vector<Level> levels;
  /// 2 for complex strengths under a complex kernel.
  int strengthParts = 1;
  /// Whether M2L computes with doubles even where its matrices hold floats.
  bool needsDoubles = false;
};

template <Isa>
std::unique_ptr<Operators> makeChebyshevOperators(const ChebyshevRepresentation& representation, Quantities quantities,
                                                  const std::shared_ptr<Budget>& budget);

}  // namespace fmm
