// The representation by harmonic expansions: solid harmonics in 3-D, complex power series in 2-D, real ones in 1-D.
#pragma once

#include "base/isa.hpp"
#include "geometry/lists.hpp"
#include "methods/harmonic/operators/tables.hpp"
#include "passes/representation.hpp"

namespace fmm {

/// Where M2L may take floats. By default that is nowhere.
struct FloatUse {
  /// As in HarmonicTables.
  int leadingOrder = maxOrder;
  /// The levels above this one take doubles alone.
  int firstLevel = 0;
};

/// A subclass supplies its own M2L operator in place of the rotations of tables.hpp.
class HarmonicRepresentation : public Representation {
 public:
  /// `orders` has one entry for each level, and must not rise from one to the next. The caller's lengths are
  /// 2^lengthExponent times the engine's.
  HarmonicRepresentation(Job& job, int dim, std::span<const int> orders, double rootWidth, int lengthExponent,
                         int separation = 1, FloatUse floats = {});

  int firstLevel() const override { return firstLevel_; }
  /// For lists that are not the usual ones.
  void beginAt(int level) { firstLevel_ = level; }
  size_t size(int level) const override;
  double flops(int level, Step step) const override;
  std::unique_ptr<Operators> operators(Quantities quantities, const std::shared_ptr<Budget>& budget) const override;

  /// What does the M2L, or null for the rotations.
  virtual std::unique_ptr<Translator> m2lTranslator(const std::shared_ptr<Budget>& /*budget*/) const { return nullptr; }

  int levels() const { return static_cast<int>(tables_.size()); }
  const HarmonicTables& tables(int level) const { return *tables_[level]; }
  /// The logarithm of a box's width, in the caller's units.
  double logWidth(int level) const { return logOf(std::ldexp(rootWidth_, -level)); }
  /// The same for any length in the engine's units.
  double logOf(double length) const;

 private:
  std::vector<std::shared_ptr<const HarmonicTables>> tables_;
  double rootWidth_;
  int lengthExponent_, firstLevel_ = Lists::firstSeparatedLevel;
};

template <Isa>
std::unique_ptr<Operators> makeHarmonicOperators(const HarmonicRepresentation& representation, Quantities quantities,
                                                 const std::shared_ptr<Budget>& budget);

}  // namespace fmm
