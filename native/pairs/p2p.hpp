// P2P: direct summation between a few targets, the rows, and ranges of sources, the columns.
#pragma once

#include <memory>
#include <span>

#include "base/isa.hpp"
#include "base/job.hpp"
#include "geometry/images.hpp"
#include "pairs/kernel.hpp"

namespace fmm {

enum class Pairing {
  oneWay,
  /// The targets are the sources, and each pair is computed once for both. A row's columns end with the rows
  /// themselves, and it meets only those before it.
  mutual,
  /// One way, with every term replaced by its magnitude.
  magnitudes,
};

struct P2PSpec {
  const Kernel& kernel;
  Quantities quantities;
  Pairing pairing;
  Precision precision;
  /// The relative error that the sum is after. The larger it is, the fewer pairs need two floats for a coordinate.
  double aim = 0;
};

/// Some sources, or their images.
struct SourceRun : Range {
  SourceRun() = default;
  SourceRun(Range slots, uint32_t image = 0) : Range(slots), image(image) {}

  /// Its place in PairArrays::images. The first is the sources themselves. Only one of weight 1 can be mutual.
  uint32_t image;
};

/// `strengths` and `fields` hold the planes of one input after those of the other.
struct PairArrays {
  ReadPlanes sources, strengths, targets;
  WritePlanes fields;
  int inputs;
  /// For a far field that takes one complex input whole: the imaginary parts of its strengths.
  ReadPlanes imaginary{};
  const Image* images = nullptr;

  /// The planes of one input alone.
  PairArrays only(size_t input, Quantities quantities) const {
    return {sources, strengths.from(input * quantities.strengths()),
            targets, fields.from(input * quantities.fields()),
            1,       imaginary,
            images};
  }
  Sources sourcesIn(Range slots) const {
    return Sources{sources, strengths, 0, imaginary}.part(slots.begin, slots.size());
  }
  Targets targetsIn(Range slots) const { return {targets.skip(slots.begin), fields.skip(slots.begin), slots.size()}; }
};

/// What mutual pairs add to columns that another thread may be writing to.
struct Reactions {
  explicit Reactions(const std::shared_ptr<Budget>& budget) : ranges(budget), values(budget) {}

  /// Columns from here on are written in place.
  uint32_t firstOwned = 0;
  Array<Range> ranges;
  /// Range by range, and within a range plane by plane.
  Array<double> values;
};

/// Holds scratch space, so each thread needs its own.
class P2P {
 public:
  static constexpr int mostInputs = 8;

  virtual ~P2P() = default;

  /// Adds to the fields. None of the first `apart` columns coincides with a row. `reactions` is for mutual pairing.
  virtual void add(Range rows, std::span<const SourceRun> columns, size_t apart, Reactions* reactions) = 0;
  /// Adds the reactions to the fields, and empties them.
  virtual void deliver(Reactions& reactions) = 0;
};

std::unique_ptr<P2P> makeP2P(const P2PSpec& spec, const PairArrays& arrays, const std::shared_ptr<Budget>& budget);

/// The same for one instruction set.
template <Isa>
std::unique_ptr<P2P> makeP2PFor(const P2PSpec& spec, const PairArrays& arrays, const std::shared_ptr<Budget>& budget);

/// Adds the fields of one input's sources to targets that lie apart from them, on this thread.
void addAllPairs(const P2PSpec& spec, const Sources& sources, const Targets& targets,
                 const std::shared_ptr<Budget>& budget);

/// The distance from which on the kernel is at most `threshold` in magnitude, or `farthest`. By default that is
/// beyond all points.
double reachOf(const Kernel& kernel, double threshold, double farthest = 16);

}  // namespace fmm
