#include "pairs/radial_function.hpp"

#include <numeric>
#include <sstream>
#include <string_view>

#include "base/precision.hpp"
#include "linalg/chebyshev_series.hpp"
#include "pairs/radial_fit.hpp"

namespace fmm {
namespace {

double sumOfMagnitudes(std::span<const double> series) {
  return std::accumulate(series.begin(), series.end(), 0.0, [](double sum, double c) { return sum + std::abs(c); });
}

}  // namespace

bool RadialFunction::Piece::isGap() const { return std::isnan(series[0]); }

double RadialFunction::Piece::value(double r) const { return sumChebyshev(series, 2 * (r - low) / (high - low) - 1); }

double RadialFunction::Piece::slope(double r) const {
  return sumChebyshev(slopeSeries, 2 * (r - low) / (high - low) - 1) * 2 / (high - low);
}

/// The slope of Tₙ is about n, and n² at the ends.
double RadialFunction::Piece::slopeError() const { return 4 * terms * error / (high - low); }

/// With Dₖ = (Tₖ(x) - Tₖ(y))/(x - y), the recurrence of the Tₖ gives Dₖ₊₁ = 2x·Dₖ + 2Tₖ(y) - Dₖ₋₁.
double RadialFunction::Piece::rise(double from, double to) const {
  const double scale = 2 / (high - low), x = (to - low) * scale - 1, y = (from - low) * scale - 1;
  double sum = 0, quotient = 1, quotientBefore = 0, atY = y, atYBefore = 1;
  for (size_t k = 1; k < terms; ++k) {
    sum += series[k] * quotient;
    quotientBefore = std::exchange(quotient, 2 * x * quotient + 2 * atY - quotientBefore);
    atYBefore = std::exchange(atY, 2 * y * atY - atYBefore);
  }
  return sum * (to - from) * scale;
}

RadialFunction::RadialFunction(Job& job, Script& script, const Sampling& sampling)
    : lengthExponent_(sampling.lengthExponent), pieces_(job.budget()) {
  const double zero = 0;
  askScript(job, script, 0, {&zero, 1}, {&atZero_, 1});
  if (!std::isfinite(atZero_)) atZero_ = 0;

  if (sampling.farthest > 0) pieces_ = fitPieces(job, script, sampling);
  pieces_.push_back(gapBetween(-infinity, sampling.nearest));
  pieces_.push_back(gapBetween(sampling.farthest, infinity));
  std::ranges::sort(pieces_, {}, &Piece::low);
  const std::string_view bytes(reinterpret_cast<const char*>(pieces_.data()), pieces_.size() * sizeof(Piece));
  fingerprint_ = std::hash<std::string_view>()(bytes);
}

const RadialFunction::Piece& RadialFunction::pieceAt(double r) const {
  return *(std::ranges::upper_bound(pieces_, r, {}, &Piece::low) - 1);
}

double RadialFunction::slack() const { return std::ranges::max(pieces_, {}, &Piece::slack).slack; }

bool RadialFunction::contradicts(double r, double value) const {
  const Piece& piece = pieceAt(r);
  if (piece.isGap()) return false;
  const double miss = std::abs(piece.value(r) - value);
  // The function may round its argument, and pass through subnormal numbers.
  return !(miss <= 16 * piece.error || miss <= 1e-14 * r * std::abs(piece.slope(r)) + 1e-290);
}

double RadialFunction::rise(double from, double to) const {
  if (to < from) return -rise(to, from);
  const std::span<const Piece> pieces = piecesIn(from, to);
  double sum = 0;
  for (size_t i = 0; i < pieces.size(); ++i) {
    const Piece& piece = pieces[i];
    sum += piece.rise(std::max(from, piece.low), std::min(to, piece.high));
    const double jump = i > 0 ? piece.value(piece.low) - pieces[i - 1].value(piece.low) : 0;
    if (i > 0 && std::abs(jump) > 2 * (piece.error + pieces[i - 1].error)) sum += jump;
  }
  return sum;
}

double RadialFunction::steepest(double low, double high) const {
  double steepest = 0;
  for (const Piece& piece : piecesIn(low, high))
    steepest = std::max(steepest, 2 * sumOfMagnitudes(piece.slopeSeries) / (piece.high - piece.low));
  return steepest;
}

double RadialFunction::finestScale(double low, double high) const {
  double finest = infinity;
  for (const Piece& piece : piecesIn(low, high)) finest = std::min(finest, piece.isGap() ? 0 : piece.high - piece.low);
  return finest;
}

std::optional<double> RadialFunction::sharpestKink() const {
  if (const double end = reach(0); end > pieces_.front().high && end < pieces_.back().low) return end;
  // Only a jump has to be met to the bit, and only there does the function change between two short pieces.
  std::optional<double> kink;
  std::pair<double, double> best{-1e-4, 0};
  for (size_t i = 2; i + 1 < pieces_.size(); ++i) {
    const Piece &before = pieces_[i - 1], &after = pieces_[i];
    const std::pair sharpness{-std::max((after.high - after.low) / after.low, 1e-13),
                              std::abs(after.series[0] - before.series[0])};
    if (before.isGap() || after.isGap() || sharpness <= best) continue;
    best = sharpness;
    kink = after.low;
  }
  return kink;
}

double RadialFunction::reach(double threshold) const {
  size_t last = pieces_.size() - 2;
  while (last > 0 && sumOfMagnitudes(pieces_[last].series) <= threshold) --last;
  return pieces_[last].high;
}

std::string RadialFunction::describeGaps() const {
  constexpr int mostNamed = 3;
  std::ostringstream text;
  int named = 0;
  // The farthest first, since more pairs lie there.
  for (size_t i = pieces_.size() - 2; i > 0 && named < mostNamed; --i) {
    if (!pieces_[i].isGap()) continue;
    const double high = pieces_[i].high;
    for (size_t j = i - 1; j > 0 && pieces_[j].high > 0.99 * pieces_[i].low; --j) i = pieces_[j].isGap() ? j : i;
    text << (named++ > 0 ? ", and " : "") << "r = " << (i == 1 ? 0 : std::ldexp(pieces_[i].low, lengthExponent_))
         << " to " << std::ldexp(high, lengthExponent_);
  }
  return text.str();
}

}  // namespace fmm
