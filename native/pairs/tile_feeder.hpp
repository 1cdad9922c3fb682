// Copies columns into a tile of floats or of doubles, runs a P2P loop on it, and carries the fields back.
#pragma once

#include "base/range_watch.hpp"
#include "base/simd_convert.hpp"
#include "pairs/p2p.hpp"

namespace fmm::FMM_SIMD {

template <class Real>
FMM_INLINE void addRun(double* to, const Real* from, size_t count) {
  for (size_t i = 0; i < count; i += lanes) addFirst(to + i, loadAsDoubles(from + i), count - i);
}

/// Calls `visit(i, values)` for whole vectors. The lanes past the end repeat the first number, since what lies there
/// might not fit a float.
template <class Visit>
FMM_INLINE void forEachVector(const double* from, size_t count, Visit visit) {
  size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
    visit(i, load(from + i));
    asm("" : "+r"(from));  // Keeps the compiler from calling memcpy, which costs more than these short runs.
  }
  if (i < count) visit(i, select(laneNumbers() < static_cast<double>(count - i), load(from + i), broadcast(*from)));
}

/// Which columns a tile holds, and how they lie to the rows.
struct TileColumns {
  std::span<const SourceRun> pieces;
  /// As in Tile.
  int apart;
  int64_t firstRow;
};

template <class Real>
class TileFeeder {
 public:
  TileFeeder(const P2PSpec& spec, P2PLoop loop, const PairArrays& arrays, const std::shared_ptr<Budget>& budget)
      : kernel_(spec.kernel),
        loop_(loop),
        // With one float, a coordinate is off by up to 2^-24 radii. That is a twentieth of the aim, or as much as other
        // roundings.
        closeShare_(4e-6 / std::max(spec.aim, 1.3e-5)),
        arrays_(arrays),
        dim_(spec.quantities.dim),
        coordinatePlanes_(dim_ * Tile<Real>::parts),
        strengthPlanes_(arrays.inputs * spec.quantities.strengths()),
        fieldPlanes_(arrays.inputs * spec.quantities.fields()),
        reactionPlanes_(spec.pairing == Pairing::mutual ? fieldPlanes_ : 0),
        columns_((coordinatePlanes_ + strengthPlanes_ + reactionPlanes_) * stride + lanes, budget),
        rowCopies_(budget) {
    tile_.inputs = arrays.inputs;
    tile_.coordinates = columns_.data();
    tile_.strengths = tile_.coordinates + coordinatePlanes_ * stride;
    tile_.fields = tile_.strengths + strengthPlanes_ * stride;
  }

  void setRows(Range rows) {
    rows_ = rows;
    if constexpr (hasFloats) {
      copyRows();
    } else {
      tile_.rows = {arrays_.targets.skip(rows.begin), arrays_.strengths.skip(reactionPlanes_ > 0 ? rows.begin : 0),
                    arrays_.fields.skip(rows.begin), static_cast<int>(rows.size())};
    }
  }

  /// Returns false, and adds nothing, if floats will not do.
  bool add(const TileColumns& columns, Reactions* reactions) {
    tile_.apart = columns.apart;
    tile_.firstRow = columns.firstRow;
    if constexpr (hasFloats) {
      const RangeWatch watch;
      gather(columns.pieces);
      if (!rowsFit_ || !watch.hasKeptRange() || !loop_.withFloats(kernel_, tile_)) return false;
      for (int plane = 0; plane < fieldPlanes_; ++plane)
        addRun(arrays_.fields[plane] + rows_.begin, tile_.rows.fields[plane], rows_.size());
    } else {
      gather(columns.pieces);
      loop_.withDoubles(kernel_, tile_);
    }
    if (reactionPlanes_ > 0) scatter(columns.pieces, *reactions);
    return true;
  }

 private:
  static constexpr bool hasFloats = std::is_same_v<Real, float>;
  static constexpr ptrdiff_t stride = Tile<Real>::stride;
  /// The widest step of a loop.
  static constexpr int overrun = 2 * lanesOf<VecOf<Real>>;

  void copyRows() {
    double radius = 0;
    for (int axis = 0; axis < dim_; ++axis) {
      const double* const x = arrays_.targets[axis] + rows_.begin;
      Vec lows = broadcast(*x), negatedHighs = -lows;
      forEachVector(x, rows_.size(), [&](size_t /*i*/, Vec values) FMM_INLINE_LAMBDA {
        lows = min(lows, values);
        negatedHighs = min(negatedHighs, -values);
      });
      const double low = smallest(lows), high = -smallest(negatedHighs);
      origin_[axis] = (low + high) / 2;
      radius = std::max(radius, (high - low) / 2);
    }
    // The floor keeps the squares among the normal numbers.
    const auto squareOf = [&](double share) {
      const double distance = std::max(share * radius, 0x1p-55);
      return static_cast<float>(distance * distance);
    };
    // With two floats, a coordinate is off by up to 2^-48 radii.
    tile_.closeSquare = squareOf(closeShare_);
    tile_.leastSquare = squareOf(0x1p-22);

    const size_t length = size_t{rows_.size()} + overrun;
    rowCopies_.resize((coordinatePlanes_ + strengthPlanes_ + fieldPlanes_) * length);
    const PlaneView<float> planes{rowCopies_.data(), length}, strengths = planes.from(coordinatePlanes_);
    tile_.rows = {planes, strengths, strengths.from(strengthPlanes_), static_cast<int>(rows_.size())};
    const RangeWatch watch;
    copyPoints<1>(arrays_.targets, rows_, reactionPlanes_ > 0 ? strengthPlanes_ : 0, Image{{}, 1}, planes);
    rowsFit_ = watch.hasKeptRange();
  }

  /// Writes the planes of coordinates times `Sign`, and then so many of strengths. It may write a little past their
  /// ends.
  template <int Sign>
  FMM_INLINE void copyPoints(ReadPlanes points, Range slots, int strengths, const Image& image,
                             PlaneView<Real> to) const {
    for (int axis = 0; axis < dim_; ++axis) {
      Real *const first = to[axis], *const second = hasFloats ? to[dim_ + axis] : nullptr;
      const double shift = image.shift[axis], origin = origin_[axis];
      forEachVector(points[axis] + slots.begin, slots.size(), [&](size_t i, Vec x) FMM_INLINE_LAMBDA {
        x = Sign > 0 ? x + shift : -shift - x;
        if (hasFloats) x -= Sign * origin;
        storeDoubles(first + i, x);
        if (hasFloats) storeDoubles(second + i, x - widened(narrowed(x)));
      });
    }
    for (int s = 0; s < strengths; ++s) {
      forEachVector(arrays_.strengths[s] + slots.begin, slots.size(),
                    [plane = to[coordinatePlanes_ + s], weight = image.weight](size_t i, Vec strength)
                        FMM_INLINE_LAMBDA { storeDoubles(plane + i, strength * weight); });
    }
  }

  void gather(std::span<const SourceRun> pieces) {
    const PlaneView<Real> planes{tile_.coordinates, stride};
    const Image itself{{}, 1};
    tile_.size = 0;
    for (const SourceRun piece : pieces) {
      const Image& image = piece.image == 0 ? itself : arrays_.images[piece.image];
      copyPoints<-1>(arrays_.sources, piece, strengthPlanes_, image, planes.skip(tile_.size));
      tile_.size += static_cast<int>(piece.size());
    }
    // The loop masks the lanes past the end by multiplying with zero, so they must be finite.
    for (int plane = 0; plane < coordinatePlanes_ + strengthPlanes_; ++plane)
      std::fill_n(planes[plane] + tile_.size, overrun, Real{});
    for (int plane = 0; plane < reactionPlanes_; ++plane)
      std::fill_n(tile_.fields + plane * stride, tile_.size + overrun, Real{});
  }

  void scatter(std::span<const SourceRun> pieces, Reactions& reactions) const {
    const Real* from = tile_.fields;
    for (const Range piece : pieces) {
      const uint32_t split = std::clamp(reactions.firstOwned, piece.begin, piece.end);
      const size_t foreign = split - piece.begin;
      if (foreign > 0) {
        // One spare vector stays behind the values, to spill into and for addRun to read.
        const size_t start = reactions.ranges.empty() ? 0 : reactions.values.size() - lanes;
        reactions.values.resize(start + foreign * reactionPlanes_ + lanes);
        reactions.ranges.push_back({piece.begin, split});
        for (int plane = 0; plane < reactionPlanes_; ++plane) {
          double* to = &reactions.values[start + plane * foreign];
          for (size_t i = 0; i < foreign; i += lanes) {
            store(to + i, loadAsDoubles(from + plane * stride + i));
            asm("" : "+r"(to));  // As in forEachVector().
          }
        }
      }
      for (int plane = 0; plane < reactionPlanes_; ++plane)
        addRun(arrays_.fields[plane] + split, from + plane * stride + foreign, piece.end - split);
      from += piece.size();
    }
  }

  const Kernel& kernel_;
  P2PLoop loop_;
  /// Of the radius of the rows: the distance below which a pair is close.
  double closeShare_;
  const PairArrays& arrays_;
  int dim_, coordinatePlanes_, strengthPlanes_, fieldPlanes_, reactionPlanes_;
  Array<Real> columns_, rowCopies_;
  Tile<Real> tile_{};
  Range rows_{};
  std::array<double, 3> origin_{};
  bool rowsFit_ = true;
};

}  // namespace fmm::FMM_SIMD
