// Direct summation between a few targets, the rows, and ranges of sources, the columns.
#pragma once

#include <memory>
#include <span>

#include "base/isa.hpp"
#include "base/planes.hpp"
#include "base/precision.hpp"
#include "kernels/derivatives.hpp"
#include "kernels/kernel.hpp"

namespace fmm {

enum class Pairing {
  oneWay,
  /// The targets are the sources, and each pair is computed once for both. A row's columns end with the rows
  /// themselves, and it meets only those before it.
  mutual,
  /// One way, with every term replaced by its magnitude.
  magnitudes,
};

struct PairSumSpec {
  ScaledPotential potential;
  Quantities quantities;
  Pairing pairing;
  Precision precision;
};

/// `strengths` and `fields` hold the planes of one input after those of the other.
struct PairArrays {
  ReadPlanes sources, strengths, targets;
  WritePlanes fields;
  int inputs;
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
class PairSum {
 public:
  static constexpr int mostInputs = 8;

  virtual ~PairSum() = default;

  /// Adds to the fields. None of the first `apart` columns coincides with a row. `reactions` is for mutual pairing.
  virtual void add(Range rows, std::span<const Range> columns, size_t apart, Reactions* reactions) = 0;
  /// Adds the reactions to the fields, and empties them.
  virtual void deliver(Reactions& reactions) = 0;
};

std::unique_ptr<PairSum> makePairSum(const PairSumSpec& spec, const PairArrays& arrays,
                                     const std::shared_ptr<Budget>& budget);

/// A bound on the relative error of one term, apart from rounding.
double termError(Potential potential, int kernelOrder, Precision precision);

/// The potential at distances with these squares, none of them 0, to full precision and component by component.
void samplePotential(const ScaledPotential& potential, std::span<const double> squares, double* values);

/// The distance from which on the potential is at most `threshold` in magnitude, or one beyond all points.
double reachOf(const ScaledPotential& potential, double threshold);

/// The same for one instruction set.
template <Isa>
std::unique_ptr<PairSum> makePairSumFor(const PairSumSpec& spec, const PairArrays& arrays,
                                        const std::shared_ptr<Budget>& budget);
template <Isa>
double termErrorFor(Potential potential, int kernelOrder, Precision precision);
template <Isa>
void samplePotentialFor(const ScaledPotential& potential, std::span<const double> squares, double* values);

}  // namespace fmm
