// The caller's function of r, as Chebyshev series on pieces that are halved until the series converge. Singular points
// and kinks end up inside chains of ever shorter pieces.
#pragma once

#include <optional>
#include <string>

#include "base/job.hpp"
#include "pairs/script.hpp"

namespace fmm {

struct Sampling {
  /// The range of distances apart from 0, in the engine's units.
  double nearest, farthest;
  int lengthExponent;
  /// That of the sums.
  double tolerance;
  /// Whether the derivative is needed too.
  bool slope;
  /// Whether to follow every kink to rounding. Otherwise many of them pass for noise, as far as the tolerance allows.
  bool exact = false;
  /// Distances at which an earlier fit was wrong.
  std::vector<double> required{};
};

class RadialFunction {
 public:
  static constexpr size_t terms = 17;

  struct Piece {
    /// low <= r < high.
    double low, high;
    /// NaN throughout in a gap, where the function is not finite or no series converges.
    std::array<double, terms> series, slopeSeries;
    /// An estimate of the absolute error.
    double error;
    /// A bound on that over the function's size nearby, if the piece was accepted before it had converged. Otherwise 0.
    double slack = 0;

    bool isGap() const;
    double value(double r) const;
    double slope(double r) const;
    double slopeError() const;
    /// value(to) - value(from), without the rounding of either.
    double rise(double from, double to) const;
  };

  /// Calls the script.
  RadialFunction(Job& job, Script& script, const Sampling& sampling);

  /// A gap, for an r out of range.
  const Piece& pieceAt(double r) const;
  std::span<const Piece> piecesIn(double low, double high) const { return {&pieceAt(low), &pieceAt(high) + 1}; }
  /// 0 if the function is not finite there.
  double atZero() const { return atZero_; }
  /// The largest relative error that a piece was let off with, which an exact fit might do without.
  double slack() const;
  double valueAt(double r) const { return r == 0 ? atZero_ : pieceAt(r).value(r); }
  /// Whether the function's true value at r is further from the fit than the fit believes.
  bool contradicts(double r, double value) const;
  /// f(to) - f(from), as the integral of the slope and the jumps on the way. It keeps its digits where f is flat.
  double rise(double from, double to) const;
  /// A bound on the slope in a range, which sets the rounding of a rise there.
  double steepest(double low, double high) const;

  /// The width of the narrowest piece in a range, or 0 if it has a gap.
  double finestScale(double low, double high) const;
  /// The end of its support, or else where the pieces close in on a point, if they do.
  std::optional<double> sharpestKink() const;
  /// From this distance on, the magnitude is at most `threshold`.
  double reach(double threshold) const;
  /// Tells functions apart.
  uint64_t fingerprint() const { return fingerprint_; }
  /// As in "r = 1 to 2", in the caller's units. Empty if there are none.
  std::string describeGaps() const;

 private:
  int lengthExponent_;
  double atZero_ = 0;
  /// In order, with a gap at either end.
  Array<Piece> pieces_;
  uint64_t fingerprint_ = 0;
};

}  // namespace fmm
