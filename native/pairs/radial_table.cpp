#include "pairs/radial_table.hpp"

#include <bit>
#include <limits>

#include "linalg/chebyshev_series.hpp"

namespace fmm {
namespace {

constexpr int mantissaBits = 52, exponentBias = 1023;
/// An octave has at most 2^deepest cells.
constexpr int deepest = 11;
constexpr RadialTable::Cell zeroCell{{}, 1}, slowCell{{std::numeric_limits<double>::quiet_NaN()}, 1};

}  // namespace

RadialTable::RadialTable(Job& job, RadialFunction fitted, Sampling range)
    : function(std::move(fitted)),
      sampling(std::move(range)),
      cells{Array<Cell>({zeroCell, slowCell}, job.budget()), Array<Cell>({zeroCell, slowCell}, job.budget())} {
  octaves.fill({63, 1});
  octaves[0] = {63, 0};
  const auto exponentAt = [&](double r) { return sampling.farthest > 0 ? std::ilogb(r * r) : 0; };
  const int first = exponentAt(sampling.nearest), last = exponentAt(sampling.farthest),
            factors = sampling.slope ? 2 : 1;
  for (int exponent = first; exponent <= last; ++exponent) {
    job.checkpoint();
    const double low = std::sqrt(std::ldexp(1.0, exponent));
    if (function.pieceAt(low).isGap() && function.pieceAt(low * std::numbers::sqrt2).isGap()) continue;
    for (int depth = 0; !fitOctave(exponent, depth, factors);) ++depth;
  }
  placeWindows(first, last);
  windows.coefficients.resize(4, Array<double>(job.budget()));
  for (int i = 0; i < 4; ++i) {
    if (i % 2 < factors) fitWindows(i / 2, i % 2, windows.coefficients[i]);
  }
}

double RadialTable::factor(int index, double square) const {
  const double r = std::sqrt(square);
  return index == 0 ? function.pieceAt(r).value(r) : function.pieceAt(r).slope(r) / r;
}

/// Fails if over one cell in 64 would be slow, not counting gaps.
bool RadialTable::fitOctave(int exponent, int depth, int factors) {
  const size_t first = cells[0].size(), count = size_t{1} << depth;
  const double width = std::ldexp(1.0, -depth);
  size_t slow = 0;
  for (size_t i = 0; i < count; ++i) {
    const double low = 1 + static_cast<double>(i) * width;
    const auto isGapAt = [&](double mantissa) { return std::isnan(factor(0, std::ldexp(mantissa, exponent))); };
    for (int index = 0; index < factors; ++index) {
      Cell& cell = cells[index].emplace_back(Cell{{}, low + width / 2});
      if (fit(index, exponent, low, width, 0, cell.coefficients)) continue;
      cell = slowCell;
      if (!isGapAt(low) || !isGapAt(low + width)) ++slow;
    }
    if (slow <= count / 64 || depth == deepest) continue;
    for (int index = 0; index < factors; ++index) cells[index].resize(first);
    return false;
  }
  const int biased = exponent + exponentBias;
  octaves[biased] = {static_cast<uint64_t>(mantissaBits - depth), first - (static_cast<uint64_t>(biased) << depth)};
  return true;
}

void RadialTable::placeWindows(int firstExponent, int lastExponent) {
  // The first s whose root is past the kink.
  const double kink = function.sharpestKink().value_or(1);
  double square = kink * kink;
  while (std::sqrt(square) >= kink) square = std::nextafter(square, 0.0);
  while (std::sqrt(square) < kink) square = std::nextafter(square, 2 * square);
  windows.start = std::bit_cast<uint64_t>(square) & ((uint64_t{1} << mantissaBits) - 1);
  windows.centre = 1.5 * std::scalbn(square, -std::ilogb(square));
  windows.first = firstExponent + exponentBias;
  windows.last = lastExponent + exponentBias;
}

void RadialTable::fitWindows(int precision, int index, Array<double>& coefficients) const {
  constexpr size_t lanes = Windows::octaves, around = lanes / 2;
  const size_t terms = Windows::terms[precision];
  const double low = 1 + std::ldexp(static_cast<double>(windows.start), -mantissaBits);
  coefficients.resize((windows.last - windows.first + 1) * terms * lanes);
  for (size_t octave = windows.first - around; octave < windows.last + around; ++octave) {
    std::vector<double> own(terms);
    if (!fit(index, static_cast<int>(octave) - exponentBias, low, low, Windows::accuracy[precision], own))
      own[0] = slowCell.coefficients[0];
    const size_t last = std::min<size_t>(octave + around, windows.last);
    for (size_t middle = std::max<size_t>(octave - around + 1, windows.first); middle <= last; ++middle) {
      for (size_t k = 0; k < terms; ++k)
        coefficients[((middle - windows.first) * terms + k) * lanes + octave % lanes] = own[k];
    }
  }
}

/// Interpolates a factor from s = low·2^exponent on, about the middle, and tells whether that is accurate.
bool RadialTable::fit(int index, int exponent, double low, double width, double accuracy, std::span<double> c) const {
  const double unit = std::ldexp(1.0, exponent), centre = low + width / 2, last = std::nextafter(low + width, 0.0);

  // Newton's divided differences at Chebyshev nodes, multiplied out.
  const size_t count = c.size();
  double nodes[Windows::terms[1]], halves[2]{};
  for (size_t i = 0; i < count; ++i) {
    nodes[i] = (centre + width / 2 * chebyshevNode(i, count)) - centre;
    c[i] = factor(index, (centre + nodes[i]) * unit);
    halves[2 * i / count] = std::max(halves[2 * i / count], std::abs(c[i]));
  }
  const double rise = std::abs(c.front() - c.back());
  for (size_t k = 1; k < count; ++k) {
    for (size_t i = count - 1; i >= k; --i) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - k]);
  }
  for (size_t k = count - 1; k-- > 0;) {
    for (size_t i = k; i + 1 < count; ++i) c[i] -= nodes[k] * c[i + 1];
  }

  const auto [smaller, size] = std::minmax(halves[0], halves[1]);
  const double allowed = accuracy * std::max(smaller, size / 4) + 1e-15 * (size + rise / width);
  const auto errorAt = [&](double mantissa) {
    const double r = std::sqrt(mantissa * unit);
    return index == 0 ? function.pieceAt(r).error : 4 * function.pieceAt(r).slopeError() / r;
  };
  const double inherited = std::max(errorAt(centre + nodes[0]), errorAt(centre + nodes[count - 1]));
  const auto fitsAt = [&](double mantissa) {
    double sum = 0;
    for (size_t k = count; k-- > 0;) sum = sum * (mantissa - centre) + c[k];
    return std::abs(sum - factor(index, mantissa * unit)) <= allowed + 2 * std::max(errorAt(mantissa), inherited);
  };
  // An interpolant is at its worst between its nodes, and a narrow feature has pieces of its own.
  for (size_t i = 0; i <= count; ++i) {
    if (!fitsAt(std::clamp(centre + width / 2 * cosineOfFraction(i, count), low, last))) return false;
  }
  return std::ranges::all_of(function.piecesIn(std::sqrt(low * unit), std::sqrt(last * unit)), [&](const auto& piece) {
    return !piece.isGap() && fitsAt(std::clamp(piece.low * piece.high / unit, low, last));
  });
}

}  // namespace fmm
