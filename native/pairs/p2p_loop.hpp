// The innermost loop of every direct sum. A few rows stay in registers while the columns stream past in vectors.
#pragma once

#include <cstring>

#include "base/range_watch.hpp"
#include "pairs/p2p.hpp"
#include "pairs/term.hpp"

namespace fmm::FMM_SIMD {

/// A sum to which every term adds its magnitude.
struct Magnitudes {
  FMM_INLINE void operator+=(Vec term) { sum += abs(term); }
  FMM_INLINE void operator-=(Vec term) { sum += abs(term); }

  Vec sum;
};

/// The fields of one vector of points, where they lie.
template <class Sum, ptrdiff_t Stride>
struct Strided {
  FMM_INLINE Sum& operator[](ptrdiff_t field) const { return first[field * Stride]; }

  Sum* first;
};

/// `MostInputs` is 1 for the copy that keeps a single input's sums in registers. A `Hot` copy has a step of its own for
/// the columns that need care, and the others a branch, which takes half as long to compile.
///
/// A mutual pair's reaction is the same term with -s. That changes the sign of the dipoles and of the odd fields, so
/// the loop turns the rows' dipoles round before it starts, and the odd reactions when it is done.
template <class Term, Quantities Q, Pairing Mode, Precision P, int MostInputs, bool Hot>
class TileLoop {
 public:
  static constexpr P2PLoop loop() {
    if constexpr (hasFloats) {
      return {run, nullptr};
    } else {
      return {nullptr, run};
    }
  }

 private:
  static constexpr bool hasFloats = isSingle(P);
  using Real = std::conditional_t<hasFloats, float, double>;
  using V = VecOf<Real>;
  using Sum = std::conditional_t<Mode == Pairing::magnitudes, Magnitudes, V>;

  static constexpr int dim = Q.dim, strengths = Q.strengths(), fields = Q.fields(), used = Pair<Term, Q, V>::size;
  static constexpr int span = lanesOf<V>, coordinates = dim * Tile<Real>::parts;
  static constexpr bool mutual = Mode == Pairing::mutual, magnitudes = Mode == Pairing::magnitudes;
  /// As many rows as the registers hold. If there are only 16, the sums of a gradient lie in memory anyway, and four
  /// rows share the columns' loads. Magnitudes are summed at a few probes only.
  static constexpr bool tall = used <= 2 || (used <= 4 && registers == 16 && MostInputs == 1);
  static constexpr int height = magnitudes ? 1 : std::min(lanes, tall ? 4 : used * 4 <= registers ? 2 : 1);
  /// A long polynomial from a table needs all the registers, and so do four rows of waves if there are only 16.
  static constexpr bool crowded = (HasSlowPath<Term> && P > Precision::low) || (Q.complex && height * 4 >= registers);
  /// Several inputs keep their sums in memory, and a wider step halves that traffic. Two rows alone would wait for
  /// their own results.
  static constexpr bool wide = MostInputs > 1 ? used <= 8 / height : registers == 32 && height == 2;
  static constexpr int width = wide && !crowded && !magnitudes ? 2 : 1;
  /// A bit for each field that changes sign with s.
  static constexpr uint64_t oddFields = [] {
    uint64_t bits = 0;
    for (int f = 0; f < fields; ++f) bits |= static_cast<uint64_t>((Q.orderOf(f) + isOdd<Term>) % 2) << f;
    return bits;
  }();

  struct Block {
    Real coordinates[height][TileLoop::coordinates];
    /// The columns from here on are not the row's.
    Real limit[height];
    Real strengths[MostInputs * TileLoop::strengths][height];
    Sum sums[MostInputs * fields][height];
    /// With floats: as in Tile, and whether a pair has been too close for them.
    V closeSquare;
    bool isUnresolved;
  };

  static bool run(const Kernel& kernel, const Tile<Real>& shared) {
    const Tile<Real> tile = shared;
    const Term term(kernel);
    std::optional<RangeWatch> watch;
    if (hasFloats) watch.emplace();
    const int inputs = MostInputs == 1 ? 1 : tile.inputs;
    // Backwards, so that a column meets its nearest rows last, and few additions round their large terms.
    for (int first = (tile.rows.count - 1) / height * height; first >= 0; first -= height) {
      Block block;
      const int end = begin(block, tile, first, inputs);
      // With floats, a pair at distance 0 fails the tile. So they need care only where the rows' columns end.
      const int plain = hasFloats ? static_cast<int>(block.limit[0]) : tile.apart;
      int column = 0;
      if constexpr (Hot) {
        for (; column + width * span <= plain; column += width * span)
          step<width>(block, tile, column, inputs, term, false);
        for (; column < end; column += span) step<1>(block, tile, column, inputs, term, true);
      } else {
        for (; column < end; column += width * span)
          step<width>(block, tile, column, inputs, term, magnitudes || column + width * span > plain);
      }
      if (block.isUnresolved) return false;

      for (int f = 0; f < inputs * fields; ++f) {
        Real* const to = tile.rows.fields[f] + first;
        const V totals = sumEach<height>(valuesOf(block.sums[f]));
        if constexpr (hasFloats) {
          // These fields are the tile's own, and have room behind them.
          std::memcpy(to, &totals.raw, height * sizeof(Real));
        } else {
          addFirst(to, totals, std::min(height, tile.rows.count - first));
        }
      }
    }
    if constexpr (mutual && oddFields != 0) tile.turnReactions(fields, oddFields);
    if constexpr (mutual && FiniteAtZero<Term>) {
      static_assert(strengths == Q.components() && Q.highest <= 1, "a self term is a multiple of the identity");
      tile.addSelfTerms(Q, term.atZero);
    }
    return !hasFloats || watch->hasKeptRange();
  }

  /// Takes up the rows from `first` on, and returns where the columns of the last one end.
  FMM_INLINE static int begin(Block& block, const Tile<Real>& tile, int first, int inputs) {
    int end = tile.size;
    FMM_UNROLL for (int r = 0; r < height; ++r) {
      // Past the end, the last row is repeated without strength.
      const int row = std::min(first + r, tile.rows.count - 1);
      FMM_UNROLL for (int c = 0; c < coordinates; ++c) block.coordinates[r][c] = tile.rows.coordinates[c][row];
      if (mutual) end = static_cast<int>(std::min<int64_t>(tile.size, tile.firstRow + row));
      block.limit[r] = static_cast<Real>(end);
      const Real real = row + 1 - first - r > 0;
      for (int s = 0; mutual && s < inputs * strengths; ++s)
        block.strengths[s][r] = (s % strengths < Q.charges ? real : -real) * tile.rows.strengths[s][row];
    }
    for (int f = 0; f < inputs * fields; ++f) {
      FMM_UNROLL for (int r = 0; r < height; ++r) block.sums[f][r] = Sum{};
    }
    block.closeSquare = broadcast<V>(tile.closeSquare);
    block.isUnresolved = false;
    return end;
  }

  /// Meets the block's rows with `Width` vectors of columns. If `careful`, it leaves out the pairs that do not count.
  template <int Width>
  FMM_INLINE static void step(Block& block, const Tile<Real>& tile, int column, int inputs, const Term& term,
                              bool careful) {
    constexpr int count = Width * height;
    V s[count][dim], squares[count];
    FactorsOf<Term, V> factors[count];
    const auto isOwn = [&](int i) FMM_INLINE_LAMBDA {
      const int first = column + i / height * span;
      return laneNumbers<V>() + static_cast<Real>(first) < block.limit[i % height];
    };
    const auto difference = [&](int i, int c) FMM_INLINE_LAMBDA {
      return block.coordinates[i % height][c] + load(tile.coordinates + at(c, column, i / height));
    };
    FMM_UNROLL for (int i = 0; i < count; ++i) {
      FMM_UNROLL for (int axis = 0; axis < dim; ++axis) s[i][axis] = difference(i, axis);
      squares[i] = dot<dim>(s[i], s[i]);
    }
    if constexpr (hasFloats) {
      // Few pairs are so close that the second floats of their coordinates matter.
      if (careful || __builtin_expect(anyBelow(leastOf<count>(squares), block.closeSquare), 0)) {
        // Without this, the compiler would keep all first differences in registers for the sake of this branch.
        asm("" : "+r"(column));
        FMM_UNROLL for (int i = 0; i < count; ++i) {
          FMM_UNROLL for (int axis = 0; axis < dim; ++axis) s[i][axis] =
              difference(i, axis) + difference(i, dim + axis);
          squares[i] = dot<dim>(s[i], s[i]);
          if (careful) squares[i] = select(isOwn(i), squares[i], 1);
        }
        block.isUnresolved |= anyBelow(leastOf<count>(squares), tile.leastSquare);
      }
    }
    FMM_UNROLL for (int i = 0; i < count; ++i) factors[i] = factorsAt<P, Q.kernelOrder()>(term, squares[i]);
    if (careful) {
      FMM_UNROLL for (int i = 0; i < count; ++i) leaveOut(factors[i], squares[i], isOwn(i), term);
    }
    if constexpr (HasSlowPath<Term>) {
      // One branch for all, or the vectors could not hide each other's latency.
      constexpr int needed = count * (Q.kernelOrder() + 1);
      Vec probe = factors[0][0];
      FMM_UNROLL for (int i = 1; i < needed; ++i) probe += factors[i % count][i / count];
      if (__builtin_expect(anyNan(probe), 0)) {
        FMM_UNROLL for (int i = 0; i < needed; ++i) {
          factors[i % count].f[i / count] = term.slowPath(i / count, squares[i % count], factors[i % count][i / count]);
        }
      }
    }
    if constexpr (requires { term.template takeOffSmoothPart<count>(squares, factors); }) {
      if (mutual && careful) {
        // Columns that are not the row's own count as beyond the cut-off.
        FMM_UNROLL for (int i = 0; i < count; ++i) squares[i] = select(isOwn(i), squares[i], broadcast<V>(0x1p20));
      }
      term.template takeOffSmoothPart<count>(squares, factors);
    }
    Pair<Term, Q, V> pairs[count];
    FMM_UNROLL for (int i = 0; i < count; ++i) pairs[i].set(factors[i], s[i]);

    for (int input = 0; input < inputs; ++input) {
      FMM_UNROLL for (int w = 0; w < Width; ++w) {
        V ofColumns[strengths], ofRow[strengths];
        FMM_UNROLL for (int k = 0; k < strengths; ++k) {
          ofColumns[k] = load(tile.strengths + at(input * strengths + k, column, w));
        }
        const Strided<V, Tile<Real>::stride / span> reactions{
            reinterpret_cast<V*>(tile.fields + at(input * fields, column, w))};
        // Floats add up the block's reactions first, which halves their rounding. -0 adds nothing, not even an
        // instruction.
        constexpr bool gathersFirst = P == Precision::single && height > 1;
        V ofBlock[fields];
        FMM_UNROLL for (int f = 0; f < fields; ++f) ofBlock[f] = broadcast<V>(-0.0);
        FMM_UNROLL for (int r = 0; r < height; ++r) {
          const Pair<Term, Q, V>& pair = pairs[w * height + r];
          pair.add(term, ofColumns, Strided<Sum, height>{&block.sums[input * fields][r]});
          if constexpr (mutual) {
            FMM_UNROLL for (int k = 0; k < strengths; ++k) {
              ofRow[k] = broadcast<V>(block.strengths[input * strengths + k][r]);
            }
            if constexpr (gathersFirst) {
              pair.add(term, ofRow, Strided<V, 1>{ofBlock});
            } else {
              pair.add(term, ofRow, reactions);
            }
          }
        }
        if constexpr (mutual && gathersFirst) {
          FMM_UNROLL for (int f = 0; f < fields; ++f) reactions[f] += ofBlock[f];
        }
      }
    }
  }

  FMM_INLINE static void leaveOut(FactorsOf<Term, V>& factors, V square, auto isOwn, const Term& term) {
    auto counts = isOwn;
    if constexpr (!hasFloats) counts = (isOwn ? square : 0) != 0;
    FMM_UNROLL for (int i = 0; i < 4 * factors.parts; ++i) {
      V& factor = factors.part(i / 4).f[i % 4];
      factor = select(counts, factor, V{});
    }
    if constexpr (FiniteAtZero<Term> && !hasFloats)
      factors.f[0] = (isOwn ? square : 1) == 0 ? term.atZero : factors.f[0];
  }

  template <int Count>
  FMM_INLINE static V leastOf(const V* values) {
    if constexpr (Count == 1) {
      return values[0];
    } else {
      return min(leastOf<Count / 2>(values), leastOf<Count / 2>(values + Count / 2));
    }
  }

  FMM_INLINE static ptrdiff_t at(int plane, int column, ptrdiff_t vector) {
    return plane * Tile<Real>::stride + column + vector * span;
  }

  FMM_INLINE static const V* valuesOf(const V* sums) { return sums; }
  FMM_INLINE static const Vec* valuesOf(const Magnitudes* only) { return &only->sum; }
};

}  // namespace fmm::FMM_SIMD
