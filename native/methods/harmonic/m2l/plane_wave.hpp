// M2L by plane waves, after Greengard and Rokhlin (1997). A multipole becomes waves that leave the box
// in each of six directions. A step multiplies each wave by a number. The waves that arrive become a local expansion.
//
// Both conversions come from one identity, with Aₙᵐ = λⁿ/√((n + m)!(n - m)!), times √2 if m > 0:
//
//   e^(λ(z - i(x cos α + y sin α))) = Σ (-i)ᵐ·Aₙᵐ·(Rₙᵐ with cos mφ · cos mα + Rₙᵐ with sin mφ · sin mα).
//
// The way back is the transpose of the way out, mirrored in z.
#pragma once

#include <map>

#include "linalg/matrix.hpp"
#include "methods/harmonic/m2l/wave_quadrature.hpp"
#include "methods/harmonic/operators/harmonic.hpp"
#include "methods/harmonic/operators/rotation.hpp"

namespace fmm {

/// The waves along the z axis, for expansions of one order.
struct WaveTables {
  /// One block of a block-diagonal matrix, between two runs of numbers.
  struct Block {
    struct Run {
      size_t first, count, step;
    };
    Run from, to;
    /// With a row for each input, and the transpose.
    MatrixView forth, back;
  };

  WaveTables(Job& job, HarmonicTruncation truncation);

  /// Where a coefficient stands before the first stage. A negative m is a sine's.
  size_t rowIndex(int n, int m) const { return static_cast<size_t>(m + azimuthal) * (order + 1) + n; }
  /// e^(iλ(x cos α + y sin α)) and e^(-λz), for each wave.
  const double* phases(int x, int y) const { return &phaseTable[static_cast<size_t>(7 * (y + 3) + x + 3) * 2 * waves]; }
  const double* decays(int z) const { return &decayTable[(z - 2) * waves]; }

  int order, azimuthal = 0;
  /// A set of waves is so many real parts, and then the imaginary ones. It fills whole cache lines.
  size_t waves = 0;
  /// The numbers between the two stages.
  size_t spectrumSize = 0;
  /// The sums over n for each m, and then those over m for each λ.
  std::vector<Block> overDegrees, overAzimuths;
  std::vector<Array<double>> entries;
  Array<double> phaseTable, decayTable;
};

/// A multipole is followed by its six sets of waves: along x, y and z, each forwards and then backwards.
class PlaneWaveRepresentation final : public HarmonicRepresentation {
 public:
  static constexpr int directions = 6;

  PlaneWaveRepresentation(Job& job, HarmonicRepresentation harmonic);

  size_t size(int level) const override { return localSize(level) + 2 * waveTables(level).waves * directions; }
  size_t localSize(int level) const override { return HarmonicRepresentation::size(level); }
  /// Of one step alone: without the conversions, and without what siblings share.
  double flops(int level, Step /*step*/) const override { return 8 * static_cast<double>(waveTables(level).waves); }
  std::unique_ptr<Translator> m2lTranslator(const std::shared_ptr<Budget>& budget) const override;

  const WaveTables& waveTables(int level) const { return waveTables_.at(tables(level).order); }
  const QuarterTurn& quarterTurn() const { return quarterTurn_; }

 private:
  /// By order.
  std::map<int, WaveTables> waveTables_;
  QuarterTurn quarterTurn_;
};

template <Isa>
std::unique_ptr<Translator> makePlaneWaveTranslator(const PlaneWaveRepresentation& representation,
                                                    const std::shared_ptr<Budget>& budget);

}  // namespace fmm
