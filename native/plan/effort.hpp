// How hard a sum works for a tolerance, whatever its method. The thresholds on spread and cancellation are round
// numbers chosen by judgement. They err towards more effort and more probes, which costs only time.
#pragma once

#include "accuracy/field_sizes.hpp"
#include "base/precision.hpp"
#include "plan/problem.hpp"

namespace fmm {

/// Aiming lower would not help: rounding is all that is left.
inline constexpr double lowestAim = 1e-16;

/// How hard the far and the near field work.
struct Effort {
  /// The relative error that it is meant to reach, if the terms do not cancel.
  double aim;
  int order = 0;
  Precision precision = Precision::full;
  /// What `aim` is relative to, if the method has foreseen other fields than those of random charges.
  std::optional<FieldSizes> sizes = std::nullopt;
  /// Whether an earlier one has failed. A kernel that was tabulated loosely is then tabulated to rounding.
  bool isRepeat = false;
  /// Whether floats are ruled out everywhere: for a fixed order, and for a solver, whose products must be linear in the
  /// strengths to the last digits.
  bool needsDoubles = false;
  /// The order on each level, if they have been chosen for these very points. `order` is then the last.
  std::vector<int> orders{};
};

/// Over how many of the sources an input's strength is spread.
struct Spread {
  /// (Σs²)²/Σs⁴ over the strengths s, which is how many of the sources matter.
  double effectiveSources, sources;
  double sumOfSquares = 0;

  /// Then errors do not average out over the sources.
  bool isDominated() const { return effectiveSources < std::max(1000.0, sources / 100); }
  /// Then the field may be local too.
  bool isConcentrated() const { return effectiveSources < sources / 10; }
};

/// What one input's result says about where its error may lie.
struct FieldShape {
  Spread spread{0, 0};
  /// As in Plan::cancellation().
  double cancellation = 0;
  /// Whether a few targets may have far more field than the others, and whether the field dies out around its charges.
  bool mayBeLoud = false, local = false;
  /// The error that noise in the kernel may cause. It can lie in a few pairs, and so no probe can rule it out.
  double noise = 0;

  bool hasFewSources() const { return spread.isConcentrated() && spread.effectiveSources < 16; }
  /// Random charges seldom get there.
  bool cancels() const { return cancellation > 4; }
  bool cancelsByFar() const { return cancellation > 30; }
};

/// The tolerance, or for a fixed order what a Chebyshev series of that degree reaches: a factor of 5 with each.
double aimOf(const Options& options);

/// The cheapest that keeps the near field well within `tolerance`.
Precision precisionFor(const Options& options, double tolerance, bool dipoles);

/// For a field of that size, from strengths of at most 1. With floats, a kernel that fades ends at 2^-64.
inline Precision precisionAtSize(Precision precision, double size) {
  return size < 1e-4 ? inDoubles(precision) : precision;
}

/// How far below the tolerance a sum aims where a few sources dominate, wherever they lie.
inline constexpr double marginForFewSources = 30;

/// The tolerance to aim at first. The calibrated orders count on errors averaging over many sources. Where a few
/// dominate, one of them may lie at a corner, and the error gathers at a few targets that an audit would miss.
double startingTolerance(const Options& options, Spread spread);

/// How many direct sums audit each result: a few per cent of its cost.
size_t auditProbes(int dim);

}  // namespace fmm
