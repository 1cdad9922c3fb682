// The representation by harmonic expansions: solid harmonics in 3-D, complex power series in 2-D, real ones in 1-D.
#pragma once

#include "base/isa.hpp"
#include "expansions/operators.hpp"
#include "expansions/representation.hpp"
#include "tree/lists.hpp"

namespace fmm {

/// A subclass gives it another way across than the rotations of operators.hpp.
class HarmonicRepresentation : public Representation {
 public:
  /// `orders` has one entry for each level, and must not rise from one to the next. The caller's lengths are
  /// 2^lengthExponent times the engine's.
  HarmonicRepresentation(Job& job, int dim, std::span<const int> orders, double rootWidth, int lengthExponent,
                         int separation = 1);

  int firstLevel() const override { return Lists::firstSeparatedLevel; }
  size_t size(int level) const override;
  double flops(int level, Offset offset) const override;
  std::unique_ptr<Expander> expander(const FieldArrays& arrays, const std::shared_ptr<Budget>& budget) const override;

  /// What moves multipoles across, or null for the rotations.
  virtual std::unique_ptr<Mover> crosser(const std::shared_ptr<Budget>& /*budget*/) const { return nullptr; }

  int levels() const { return static_cast<int>(operators_.size()); }
  const Operators& operators(int level) const { return *operators_[level]; }
  /// The logarithm of a box's width, in the caller's units.
  double logWidth(int level) const { return logOf(std::ldexp(rootWidth_, -level)); }
  /// The same for any length in the engine's units.
  double logOf(double length) const;

 private:
  std::vector<std::shared_ptr<const Operators>> operators_;
  double rootWidth_;
  int lengthExponent_;
};

template <Isa>
std::unique_ptr<Expander> makeHarmonicExpander(const HarmonicRepresentation& representation, const FieldArrays& arrays,
                                               const std::shared_ptr<Budget>& budget);

}  // namespace fmm
