// M2L for steps of any length, for lists with too many different steps to give each a table.
//
// A step's length only scales the degrees. In 3-D, a turn about the z axis and a quarter turn bring any step into the
// plane z = 0, where all directions share one tilt. So there is one table for each degree.
#pragma once

#include <bit>

#include "methods/harmonic/operators/harmonic.hpp"
#include "methods/harmonic/operators/rotation.hpp"

namespace fmm {

/// Steps of one class have nearly the same length, and take the same degree. There are eight classes to an octave.
inline constexpr size_t lengthClasses = 240;
inline size_t lengthClassOf(double squaredLength) {
  return (std::bit_cast<uint64_t>(squaredLength) - std::bit_cast<uint64_t>(1.0)) >> 50;
}

class AnyStepRepresentation final : public HarmonicRepresentation {
 public:
  AnyStepRepresentation(Job& job, HarmonicRepresentation harmonic, int firstLevel);

  int firstLevel() const override { return firstLevel_; }
  double flops(int level, Step step) const override;
  std::unique_ptr<Translator> m2lTranslator(const std::shared_ptr<Budget>& budget) const override;

  /// By length class.
  using Degrees = std::array<uint8_t, lengthClasses>;
  const Degrees& degrees(int level) const { return degrees_[tables(level).order]; }
  /// One box width along the x axis.
  const TranslationTable& unitStep(size_t degree) const { return unitSteps_[degree]; }
  const QuarterTurn& quarterTurn() const { return quarterTurn_; }

 private:
  int firstLevel_;
  /// By order and by degree, and filled only where a level needs it.
  std::vector<Degrees> degrees_;
  std::vector<TranslationTable> unitSteps_;
  QuarterTurn quarterTurn_;
};

template <Isa>
std::unique_ptr<Translator> makeAnyStepTranslator(const AnyStepRepresentation& representation,
                                                  const std::shared_ptr<Budget>& budget);

}  // namespace fmm
