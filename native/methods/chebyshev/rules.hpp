// The tuning rules of the method for any kernel of the distance.
#pragma once

#include "methods/chebyshev/operators/m2l.hpp"
#include "plan/costs.hpp"
#include "plan/effort.hpp"

namespace fmm {

/// A plan that would need more leaves the remaining boxes to direct sums. A round number.
inline constexpr size_t mostM2LBytes = size_t{512} << 20;

/// What the kernel's entries must be good to, and when that is worth the work.
class ChebyshevGoal {
 public:
  /// `sizes` are those of the fields, for strengths of at most 1.
  ChebyshevGoal(const Options& options, Counts counts, double aim, bool dipoles, FieldSizes sizes);

  /// Errors of random sign add up as if there were no more sources of strength 1 than this.
  void limitSourcesTo(double count) { mostSources_ = count; }
  Quantities quantities() const { return options_.quantities(dipoles_); }
  double aim() const { return aim_; }

  /// All entries below this can be left out together.
  double negligibleEntry() const;
  /// Each target meets about `sourcesPerTarget` on the pair's level.
  M2LGoal forPair(const BoxPair& pair, double sourcesPerTarget) const;

  /// Whether an M2L operator is cheaper than so many pairs of points: at best, as estimated from its spectrum
  /// with the cost of finding it, and once found.
  bool couldRepay(const BoxPair& pair, double pointPairs) const;
  bool repays(const BoxPair& pair, std::span<const double> spectrum, int degree, uint64_t boxPairs,
              double pointPairs) const;
  bool beatsPairs(const M2LOperator& m2l, double pointPairs) const;

  /// Whether the scalar kernel has the P2P loops that M2P and P2L need.
  bool hasNodeSums() const { return sums_.scalar.highest <= options_.kernel.scalar().form->most.highest; }

  /// Of the scalar kernel, at both ends together.
  int derivatives() const { return sums_.derivatives; }

 private:
  /// Whoever fixes the size of the leaves expects the usual translations between them, whatever they cost.
  bool insistsOn(const BoxPair& pair) const;

  const Options& options_;
  Recipe sums_;
  Counts counts_;
  /// The cost of a pair is that for each scalar sum.
  double aim_, pairCost_, mostSources_ = infinity;
  bool dipoles_;
  FieldSizes sizes_;
};

/// Then the largest boxes have no expansions. The limit, about eight wavelengths, is by judgement.
inline bool isManyWavesWide(double wavenumber, double diameter) { return wavenumber * diameter > 50; }

/// The M2L operators of boxes that hold several waves take far longer to find with every further wave.
bool wantsTightRoot(const Kernel& kernel, double diameter);

/// A rule for smaller leaves, if those of the tree are mostly wider than the kernel reaches.
std::optional<LeafRule> leafRuleWithin(double reach, const LeafRule& rule, const Options& options, const Tree& tree);

Costs chebyshevCosts(const Options& options, Counts counts);

}  // namespace fmm
