// The innermost loop of every direct sum. A few rows stay in registers while the columns stream past in vectors.
// The kernel's derivatives for such a block of pairs are computed once, and then serve every input.
#pragma once

#include "kernels/pair_sum.hpp"
#include "kernels/radial.hpp"

namespace fmm::FMM_SIMD {

/// Columns copied side by side, so that the loop sees one long aligned range that fits the first-level cache.
struct Tile {
  static constexpr int capacity = 512;
  /// Not close to a multiple of 4096 bytes, or loads would be taken to depend on the last stores to another plane.
  static constexpr ptrdiff_t stride = capacity + 72;

  double *coordinates, *strengths, *fields;
  int size;
  /// No row coincides with a column before this one.
  int apart;
  /// In mutual pairing, the column that is the first row.
  int64_t firstRow;
};

using LoopFunction = void (*)(const PairArrays& arrays, const Tile& tile, Range rows, int lengthExponent);

/// The copy of the loop that fits a job.
LoopFunction findLoop(const PairSumSpec& spec, int inputs);

/// A field with the derivative ∂ sums q·∂K - p·∇∂K. This tells which derivative of K each strength multiplies.
template <Quantities Q>
inline constexpr auto termTable = [] {
  std::array<std::array<int, Q.strengths()>, Q.fields()> table{};
  for (int f = 0; f < Q.fields(); ++f) {
    for (int s = 0; s < Q.strengths(); ++s) {
      table[f][s] = s == 0 ? Q.firstDerivative() + f : differentiated(Q.firstDerivative() + f, s - 1, Q.dim);
    }
  }
  return table;
}();

/// `MostInputs` is 1 for the copy that keeps a single input's sums in registers.
template <class Profile, Quantities Q, Pairing Mode, Precision P, int MostInputs>
class PairLoop {
 public:
  static void run(const PairArrays& sharedArrays, const Tile& sharedTile, Range rows, int lengthExponent) {
    const PairArrays arrays = sharedArrays;
    const Tile tile = sharedTile;
    const Profile profile(lengthExponent);
    const int inputs = MostInputs == 1 ? 1 : arrays.inputs;
    for (uint32_t first = rows.begin; first < rows.end; first += height) {
      Block block;
      int end = tile.size;
      FMM_UNROLL for (int r = 0; r < height; ++r) {
        // Past the end, the last row is repeated without strength.
        const uint32_t row = std::min<uint32_t>(first + r, rows.end - 1);
        FMM_UNROLL for (int axis = 0; axis < dim; ++axis) block.coordinates[r][axis] = arrays.targets[axis][row];
        if (mutual) end = static_cast<int>(std::min<int64_t>(tile.size, tile.firstRow + (row - rows.begin)));
        block.limit[r] = end;
        const double real = static_cast<int>(row + 1 - first - r) > 0;
        for (int s = 0; mutual && s < inputs * strengths; ++s) block.strengths[s][r] = real * arrays.strengths[s][row];
      }
      for (int f = 0; f < inputs * fields; ++f) {
        FMM_UNROLL for (int r = 0; r < height; ++r) block.sums[f][r] = Vec{};
      }

      int column = 0;
      for (; column + width * lanes <= tile.apart; column += width * lanes)
        step<width, false>(block, tile, column, inputs, profile);
      for (; column < end; column += lanes) step<1, true>(block, tile, column, inputs, profile);

      const uint32_t count = std::min<uint32_t>(height, rows.end - first);
      for (int f = 0; f < inputs * fields; ++f)
        addFirst(arrays.fields[f] + first, sumEach<height>(block.sums[f]), count);
    }
  }

 private:
  static constexpr int dim = Q.dim, strengths = Q.strengths(), fields = Q.fields();
  static constexpr int derivatives = derivativesBelow(Q.kernelOrder() + 1, dim),
                       used = derivatives - Q.firstDerivative();
  static constexpr int thirdDerivatives = derivativesBelow(3, dim);
  static constexpr bool mutual = Mode == Pairing::mutual;
  /// As many rows as the registers hold.
  static constexpr int height = std::min(lanes, used <= 2 ? 4 : used * 4 <= registers ? 2 : 1);
  /// Several inputs keep their sums in memory, and a wider step halves that traffic.
  static constexpr int width = MostInputs > 1 && height* used <= 8 ? 2 : 1;

  struct Block {
    double coordinates[height][dim];
    /// The columns from here on are not the row's.
    double limit[height];
    double strengths[MostInputs * PairLoop::strengths][height];
    Vec sums[MostInputs * fields][height];
  };

  /// Meets the block's rows with `Width` vectors of columns. `Careful` leaves out the pairs that do not count.
  template <int Width, bool Careful>
  FMM_INLINE static void step(Block& block, const Tile& tile, int column, int inputs, const Profile& profile) {
    Vec kernel[Width * height][derivatives];
    FMM_UNROLL for (int i = 0; i < Width * height; ++i) {
      Vec d[dim], square;
      FMM_UNROLL for (int axis = 0; axis < dim; ++axis) {
        d[axis] = block.coordinates[i % height][axis] - load(tile.coordinates + at(axis, column, i / height));
        square = axis == 0 ? d[0] * d[0] : square + d[axis] * d[axis];
      }
      RadialFactors factors = profile.template at<P>(square);
      if constexpr (Careful) {
        const auto counts = (laneNumbers() + static_cast<double>(column) < block.limit[i] ? square : 0) != 0;
        FMM_UNROLL for (int k = 0; k < 4; ++k) factors.f[k] = counts ? factors.f[k] : 0;
      }
      radialDerivatives<Q.kernelOrder()>(factors, d, kernel[i]);
    }

    for (int input = 0; input < inputs; ++input) {
      FMM_UNROLL for (int f = 0; f < fields; ++f) {
        Vec sums[height], reactions[Width];
        FMM_UNROLL for (int r = 0; r < height; ++r) sums[r] = block.sums[input * fields + f][r];
        FMM_UNROLL for (int w = 0; w < Width; ++w) {
          if (mutual) reactions[w] = load(tile.fields + at(input * fields + f, column, w));
          FMM_UNROLL for (int s = 0; s < strengths; ++s) {
            const int term = termTable<Q>[f][s];
            const bool odd = (term >= 1 && term <= dim) || term >= thirdDerivatives;
            const Vec strength = load(tile.strengths + at(input * strengths + s, column, w));
            FMM_UNROLL for (int r = 0; r < height; ++r) {
              const Vec value = kernel[w * height + r][term];
              accumulate(sums[r], strength * value, s > 0);
              // Seen from the other side, the odd derivatives change sign.
              if (mutual) accumulate(reactions[w], block.strengths[input * strengths + s][r] * value, (s > 0) != odd);
            }
          }
        }
        FMM_UNROLL for (int r = 0; r < height; ++r) block.sums[input * fields + f][r] = sums[r];
        FMM_UNROLL for (int w = 0; w < Width; ++w) {
          if (mutual) store(tile.fields + at(input * fields + f, column, w), reactions[w]);
        }
      }
    }
  }

  FMM_INLINE static ptrdiff_t at(int plane, int column, ptrdiff_t vector) {
    return plane * Tile::stride + column + vector * lanes;
  }

  FMM_INLINE static void accumulate(Vec& sum, Vec term, bool negative) {
    sum = Mode == Pairing::magnitudes ? sum + abs(term) : negative ? sum - term : sum + term;
  }
};

}  // namespace fmm::FMM_SIMD
