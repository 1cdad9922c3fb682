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

using LoopFunction = void (*)(const PairArrays& arrays, const Tile& tile, Range rows, const ScaledPotential& potential);

/// What one strength is multiplied by in one field.
struct Term {
  int component, derivative;
  /// Seen from the other side, the odd derivatives change sign.
  bool negative, negativeInReaction;
};

/// A field with the derivative ∂ sums q·∂K - p·∇∂K. Vector charges meet a matrix that has the form of a Hessian.
template <Quantities Q>
inline constexpr auto termTable = [] {
  std::array<std::array<Term, Q.strengths()>, Q.fields()> table{};
  for (int f = 0; f < Q.fields(); ++f) {
    for (int s = 0; s < Q.strengths(); ++s) {
      if (Q.charges > 1) {
        table[f][s] = {0, differentiated(1 + f, s, Q.dim), false, false};
        continue;
      }
      const int own = Q.firstDerivative() + f % Q.derivatives();
      const int derivative = s == 0 ? own : differentiated(own, s - 1, Q.dim);
      table[f][s] = {f / Q.derivatives(), derivative, s > 0,
                     (s > 0) != (derivativeAt(derivative, Q.dim).order % 2 == 1)};
    }
  }
  return table;
}();

/// `MostInputs` is 1 for the copy that keeps a single input's sums in registers.
template <class Profile, Quantities Q, Pairing Mode, Precision P, int MostInputs>
class PairLoop {
 public:
  static void run(const PairArrays& sharedArrays, const Tile& sharedTile, Range rows,
                  const ScaledPotential& potential) {
    const PairArrays arrays = sharedArrays;
    const Tile tile = sharedTile;
    const Profile profile(potential);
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
    if constexpr (mutual && FiniteAtZero<Profile>) addSelfTerms(arrays, tile, rows, profile.atZero);
  }

 private:
  static constexpr int dim = Q.dim, strengths = Q.strengths(), fields = Q.fields();
  static constexpr int order = Q.charges > 1 ? 2 : Q.kernelOrder(), components = Q.charges > 1 ? 1 : Q.components;
  static constexpr int derivatives = derivativesBelow(order + 1, dim);
  static constexpr int used = components * (derivatives - (Q.charges > 1 ? 1 + dim : Q.firstDerivative()));
  static constexpr bool mutual = Mode == Pairing::mutual;
  /// As many rows as the registers hold.
  static constexpr int height = std::min(lanes, used <= 2 ? 4 : used * 4 <= registers ? 2 : 1);
  /// Several inputs keep their sums in memory, and a wider step halves that traffic. Two rows alone would wait for
  /// their own results. A long polynomial from a table needs all the registers.
  static constexpr int width = Patchy<Profile> && P > Precision::low                                    ? 1
                               : (MostInputs > 1 ? height * used <= 8 : registers == 32 && height == 2) ? 2
                                                                                                        : 1;

  struct Block {
    double coordinates[height][dim];
    /// The columns from here on are not the row's.
    double limit[height];
    double strengths[MostInputs * PairLoop::strengths][height];
    Vec sums[MostInputs * fields][height];
  };

  /// A mutual row stops short of its own column.
  static void addSelfTerms(const PairArrays& arrays, const Tile& tile, Range rows, double value) {
    const int64_t first = std::max<int64_t>(-tile.firstRow, 0),
                  last = std::min<int64_t>(tile.size - tile.firstRow, rows.size());
    for (size_t input = 0; input < static_cast<size_t>(arrays.inputs); ++input) {
      for (int64_t row = rows.begin + first; row < rows.begin + last; ++row)
        arrays.fields[input * fields][row] += value * arrays.strengths[input * strengths][row];
    }
  }

  /// Meets the block's rows with `Width` vectors of columns. `Careful` leaves out the pairs that do not count.
  template <int Width, bool Careful>
  FMM_INLINE static void step(Block& block, const Tile& tile, int column, int inputs, const Profile& profile) {
    constexpr int count = Width * height;
    Vec d[count][dim], squares[count], kernel[count][components][derivatives];
    decltype(profile.template at<P>(Vec{})) all[count];
    FMM_UNROLL for (int i = 0; i < count; ++i) {
      Vec& square = squares[i];
      FMM_UNROLL for (int axis = 0; axis < dim; ++axis) {
        d[i][axis] = block.coordinates[i % height][axis] - load(tile.coordinates + at(axis, column, i / height));
        square = axis == 0 ? d[i][0] * d[i][0] : square + d[i][axis] * d[i][axis];
      }
      all[i] = profile.template at<P>(square);
      if constexpr (Careful)
        leaveOut(all[i], square, laneNumbers() + static_cast<double>(column) < block.limit[i % height], profile);
    }
    if constexpr (Patchy<Profile>) {
      // One branch for all, or the vectors could not hide each other's latency.
      Vec probe = all[0].f[0];
      FMM_UNROLL for (int i = 1; i < count * (order + 1); ++i) probe += all[i % count].f[i / count];
      if (__builtin_expect(anyNan(probe), 0)) {
        FMM_UNROLL for (int i = 0; i < count * (order + 1); ++i) all[i % count].f[i / count] =
            profile.mend(i / count, squares[i % count], all[i % count].f[i / count]);
      }
    }
    FMM_UNROLL for (int i = 0; i < count * components; ++i)
        radialDerivatives<order>(all[i % count].component(i / count), d[i % count], kernel[i % count][i / count]);

    for (int input = 0; input < inputs; ++input) {
      FMM_UNROLL for (int f = 0; f < fields; ++f) {
        Vec sums[height], reactions[Width];
        FMM_UNROLL for (int r = 0; r < height; ++r) sums[r] = block.sums[input * fields + f][r];
        FMM_UNROLL for (int w = 0; w < Width; ++w) {
          if (mutual) reactions[w] = load(tile.fields + at(input * fields + f, column, w));
          FMM_UNROLL for (int s = 0; s < strengths; ++s) {
            const Term& term = termTable<Q>[f][s];
            const Vec strength = load(tile.strengths + at(input * strengths + s, column, w));
            FMM_UNROLL for (int r = 0; r < height; ++r) {
              const Vec value = kernel[w * height + r][term.component][term.derivative];
              accumulate(sums[r], strength * value, term.negative);
              if (mutual)
                accumulate(reactions[w], block.strengths[input * strengths + s][r] * value, term.negativeInReaction);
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

  template <class Factors, class Mask>
  FMM_INLINE static void leaveOut(Factors& all, Vec square, Mask isOwn, const Profile& profile) {
    const auto apart = (isOwn ? square : 0) != 0;
    FMM_UNROLL for (int i = 0; i < 4 * components; ++i) {
      Vec& factor = all.component(i / 4).f[i % 4];
      factor = apart ? factor : 0;
    }
    if constexpr (FiniteAtZero<Profile>) all.f[0] = (isOwn ? square : 1) == 0 ? profile.atZero : all.f[0];
  }

  FMM_INLINE static ptrdiff_t at(int plane, int column, ptrdiff_t vector) {
    return plane * Tile::stride + column + vector * lanes;
  }

  FMM_INLINE static void accumulate(Vec& sum, Vec term, bool negative) {
    sum = Mode == Pairing::magnitudes ? sum + abs(term) : negative ? sum - term : sum + term;
  }
};

}  // namespace fmm::FMM_SIMD
