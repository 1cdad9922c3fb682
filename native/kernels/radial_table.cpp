#include "kernels/radial_table.hpp"

#include <limits>

#include "linalg/chebyshev_series.hpp"

namespace fmm {
namespace {

constexpr int mantissaBits = 52, exponentBias = 1023;
/// An octave has at most 2^deepest cells.
constexpr int deepest = 11;
constexpr RadialTable::Cell zeroCell{{}, 1}, slowCell{{std::numeric_limits<double>::quiet_NaN()}, 1};

}  // namespace

RadialTable::RadialTable(Job& job, Script& script, const Sampling& sampling)
    : function(job, script, sampling),
      cells{Array<Cell>({zeroCell, slowCell}, job.budget()), Array<Cell>({zeroCell, slowCell}, job.budget())} {
  octaves.fill({63, 1});
  octaves[0] = {63, 0};
  if (sampling.farthest == 0) return;
  const int last = std::ilogb(sampling.farthest * sampling.farthest);
  for (int exponent = std::ilogb(sampling.nearest * sampling.nearest); exponent <= last; ++exponent) {
    job.checkpoint();
    const double low = std::sqrt(std::ldexp(1.0, exponent));
    if (function.pieceAt(low).isGap() && function.pieceAt(low * std::numbers::sqrt2).isGap()) continue;
    for (int depth = 0; !fitOctave(exponent, depth, sampling.slope ? 2 : 1);) ++depth;
  }
}

double RadialTable::factor(int index, double square) const noexcept {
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
      cells[index].push_back(fitCell(index, exponent, low, width));
      if (std::isnan(cells[index].back().coefficients[0]) && !(isGapAt(low) && isGapAt(low + width))) ++slow;
    }
    if (slow <= count / 64 || depth == deepest) continue;
    for (int index = 0; index < factors; ++index) cells[index].resize(first);
    return false;
  }
  const int biased = exponent + exponentBias;
  octaves[biased] = {static_cast<uint64_t>(mantissaBits - depth), first - (static_cast<uint64_t>(biased) << depth)};
  return true;
}

RadialTable::Cell RadialTable::fitCell(int index, int exponent, double low, double width) const {
  const double unit = std::ldexp(1.0, exponent), near = std::sqrt(low * unit), far = std::sqrt((low + width) * unit);
  if (function.finestScale(near, far) < (far - near) / 4) return slowCell;

  // Newton's divided differences at Chebyshev nodes, multiplied out.
  Cell cell{{}, low + width / 2};
  double nodes[terms], size = 0, *const c = cell.coefficients;
  for (size_t i = 0; i < terms; ++i) {
    nodes[i] = (cell.centre + width / 2 * chebyshevNode(i, terms)) - cell.centre;
    c[i] = factor(index, (cell.centre + nodes[i]) * unit);
    size = std::max(size, std::abs(c[i]));
  }
  const double rise = std::abs(c[0] - c[terms - 1]);
  for (int k = 1; k < terms; ++k) {
    for (int i = terms - 1; i >= k; --i) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - k]);
  }
  for (int k = terms - 2; k >= 0; --k) {
    for (int i = k; i < terms - 1; ++i) c[i] -= nodes[k] * c[i + 1];
  }

  const auto errorAt = [&](double r) {
    return index == 0 ? function.pieceAt(r).error : 4 * function.pieceAt(r).slopeError() / r;
  };
  const double allowed =
      function.accuracy() * size + 1e-15 * (size + rise / width) + 2 * std::max(errorAt(near), errorAt(far));
  // An interpolant is at its worst between its nodes.
  for (size_t i = 0; i <= terms; ++i) {
    const double mantissa = cell.centre + width / 2 * cosineOfFraction(i, terms);
    double sum = 0;
    for (int k = terms - 1; k >= 0; --k) sum = sum * (mantissa - cell.centre) + c[k];
    if (!(std::abs(sum - factor(index, mantissa * unit)) <= allowed)) return slowCell;
  }
  return cell;
}

}  // namespace fmm
