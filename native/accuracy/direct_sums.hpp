// The reference for a kernel with pair loops.
#pragma once

#include "accuracy/reading.hpp"
#include "accuracy/reference.hpp"
#include "kernels/pair_sum.hpp"
#include "tree/tree.hpp"

namespace fmm {

/// The fields of every source at the targets in `slots`. `arrays.fields` is not used.
Planes sumDirectly(Job& job, const PairSumSpec& spec, const PairArrays& arrays, size_t sources,
                   std::span<const uint32_t> slots);

/// What makes a kernel's terms worse than the doubles that hold them.
struct TermUncertainty {
  /// A typical phase of a wave, in radians. It magnifies the rounding of the distance.
  double phase = 0;
  /// The relative error of a tabulated function.
  ByField<double> noise{};
};

class DirectSums final : public Reference {
 public:
  DirectSums(const Points& points, const ScaledPotential& potential, TermUncertainty uncertainty, Precision precision)
      : points_(points), potential_(potential), uncertainty_(uncertainty), precision_(precision) {}

  Planes fields(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const override;
  Planes rounding(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const override;
  bool isNoisy() const override;

  /// The sums of the terms' magnitudes, as estimated from `count` of the sources.
  Planes sampledMagnitudes(Job& job, const Strengths& strengths, std::span<const uint32_t> slots, size_t count) const;

 private:
  Planes sum(Job& job, Pairing pairing, const Strengths& strengths, std::span<const uint32_t> slots) const;
  void addNoise(Job& job, const Strengths& strengths, std::span<const uint32_t> slots, Planes& rounding) const;

  const Points& points_;
  const ScaledPotential& potential_;
  TermUncertainty uncertainty_;
  Precision precision_;
};

}  // namespace fmm
