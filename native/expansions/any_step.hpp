// Translations across steps of any length, for lists with too many different steps to give each a table.
//
// A step's length only scales the degrees. In 3-D, a turn about the z axis and a quarter turn bring any step into the
// plane z = 0, where all directions share one tilt. So there is one table for each degree.
#pragma once

#include <bit>

#include "expansions/harmonic.hpp"
#include "expansions/rotation.hpp"

namespace fmm {

/// A step in box widths as one number, with `bits` for each axis. Codes add and subtract as the steps do.
struct StepCode {
  constexpr explicit StepCode(int dim) : dim(dim), bits(30 / dim) {}

  /// The deepest level on which all steps have a code.
  constexpr int deepestLevel() const { return bits - 1; }

  constexpr Offset pack(std::array<int, 3> step) const {
    Offset code = 0;
    for (int axis = 0; axis < dim; ++axis) code += step[axis] * (1 << axis * bits);
    return code;
  }

  constexpr std::array<int, 3> unpack(Offset code) const {
    const int half = 1 << (bits - 1), digits = code + pack({half, half, half});
    std::array<int, 3> step{};
    for (int axis = 0; axis < dim; ++axis) step[axis] = (digits >> axis * bits & (2 * half - 1)) - half;
    return step;
  }

  constexpr double squaredLength(Offset code) const {
    double square = 0;
    for (const double along : unpack(code)) square += along * along;
    return square;
  }

  int dim, bits;
};

/// Steps of one class have nearly the same length, and take the same degree. There are eight classes to an octave.
inline constexpr size_t lengthClasses = 240;
inline size_t lengthClassOf(double squaredLength) {
  return (std::bit_cast<uint64_t>(squaredLength) - std::bit_cast<uint64_t>(1.0)) >> 50;
}

/// Its transfers across hold a StepCode.
class AnyStepRepresentation final : public HarmonicRepresentation {
 public:
  AnyStepRepresentation(Job& job, HarmonicRepresentation harmonic, int firstLevel);

  int firstLevel() const override { return firstLevel_; }
  double flops(int level, Offset offset) const override;
  std::unique_ptr<Mover> crosser(const std::shared_ptr<Budget>& budget) const override;

  /// By length class.
  using Degrees = std::array<uint8_t, lengthClasses>;
  const Degrees& degrees(int level) const { return degrees_[operators(level).order]; }
  /// One box width along the x axis.
  const Translation& unitStep(size_t degree) const { return unitSteps_[degree]; }
  const QuarterTurn& quarterTurn() const { return quarterTurn_; }

 private:
  int firstLevel_;
  /// By order and by degree, and filled only where a level needs it.
  std::vector<Degrees> degrees_;
  std::vector<Translation> unitSteps_;
  QuarterTurn quarterTurn_;
};

template <Isa>
std::unique_ptr<Mover> makeAnyStepMover(const AnyStepRepresentation& representation,
                                        const std::shared_ptr<Budget>& budget);

}  // namespace fmm
