#include "plan/strengths.hpp"

#include <climits>
#include <numeric>

#include "base/power_of_two.hpp"

namespace fmm {
namespace {

void loadPlanes(Job& job, const PointSet& sources, const std::optional<Cloud>& given, int width, PowerOfTwo scale,
                WritePlanes planes) {
  job.gatherFrom(given ? given->values : std::span<const double>(), sources.slots(), [&, scale](Range block) {
    for (int k = 0; k < width; ++k) {
      double* const to = planes[k];
      if (!given) {
        std::fill(to + block.begin, to + block.end, 0.0);
        continue;
      }
      const double* const from = given->values.data() + k;
      for (uint32_t slot = block.begin; slot < block.end; ++slot)
        to[slot] = scale(from[size_t{sources.indexOf[slot]} * width]);
    }
  });
  if (!given) return;
  job.forEachBlock(sources.piles.size(), 64, [&](Range block) {
    for (const PointSet::Pile& pile : std::span(sources.piles).subspan(block.begin, block.size())) {
      for (int k = 0; k < width; ++k) {
        // Compensated, since the rounding errors of a million equal charges would add up.
        double sum = 0, lost = 0;
        for (const size_t index : std::span(sources.copies).subspan(pile.copies.begin, pile.copies.size())) {
          const auto [high, low] = ExactCoordinate::sum(sum, scale(given->values[index * width + k]));
          sum = high;
          lost += low;
        }
        planes[k][pile.slot] = sum + lost;
      }
    }
  });
}

}  // namespace

int strengthExponent(const Input& input, int lengthExponent) {
  int exponent = INT_MIN;
  const auto include = [&](const std::optional<Cloud>& given, int shift) {
    if (given && given->largestMagnitude() > 0)
      exponent = std::max(exponent, std::ilogb(given->largestMagnitude()) + 1 - shift);
  };
  for (const Input::Part& part : input.parts) {
    include(part.charges, 0);
    include(part.dipoles, lengthExponent);
  }
  return exponent == INT_MIN ? 0 : exponent;
}

void loadStrengths(Job& job, const PointSet& sources, const Input& input, Quantities quantities, int lengthExponent,
                   WritePlanes planes) {
  const int exponent = strengthExponent(input, lengthExponent);
  for (const Input::Part& part : input.parts) {
    loadPlanes(job, sources, part.charges, quantities.charges, PowerOfTwo(-exponent), planes);
    // A dipole is a charge times a length.
    if (quantities.dipoles)
      loadPlanes(job, sources, part.dipoles, quantities.dim, PowerOfTwo(-exponent - lengthExponent), planes.from(1));
    planes = planes.from(quantities.strengths());
  }
}

Spread spreadOf(Job& job, ReadPlanes strengths, int planes, size_t sources) {
  constexpr size_t width = 8;
  struct Sums {
    double squares[width], fourths[width];
  };
  std::vector<Sums> blocks(Job::blocksIn(sources, pointsPerTask));
  job.forEachBlock(sources, pointsPerTask, [&](Range block) {
    Sums sums{};
    for (size_t first = block.begin; first < block.end; first += width) {
      double square[width]{};
      for (int plane = 0; plane < planes; ++plane) {
        for (size_t i = 0; i < width; ++i) square[i] += strengths[plane][first + i] * strengths[plane][first + i];
      }
      // The last step may overshoot.
      for (size_t i = block.end - first; i < width; ++i) square[i] = 0;
      for (size_t i = 0; i < width; ++i) {
        sums.squares[i] += square[i];
        sums.fourths[i] += square[i] * square[i];
      }
    }
    blocks[block.begin / pointsPerTask] = sums;
  });
  double squares = 0, fourths = 0;
  for (const Sums& sums : blocks) {
    squares = std::accumulate(sums.squares, sums.squares + width, squares);
    fourths = std::accumulate(sums.fourths, sums.fourths + width, fourths);
  }
  const auto count = static_cast<double>(sources);
  return {fourths > 0 ? squares * squares / fourths : count, count, squares};
}

}  // namespace fmm
