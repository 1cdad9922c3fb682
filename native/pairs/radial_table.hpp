// A RadialFunction as the vector code reads it: polynomials in s = r², which the bits of s look up.
//
// Each octave of s is cut into equal cells, and a cell is one cache line. Where the tolerance allows, one longer
// polynomial serves a whole octave, and those of eight octaves form a window, whose coefficients fill vectors.
#pragma once

#include "pairs/radial_function.hpp"

namespace fmm {

class RadialTable {
 public:
  struct alignas(64) Cell {
    static constexpr int terms = 7;
    /// Of the powers of the mantissa minus `centre`. NaN if no polynomial fits, as at a kink.
    double coefficients[terms], centre;
  };

  /// The cell of s is (bits of s >> shift) + bias.
  struct Octave {
    uint64_t shift, bias;
  };

  /// The octaves of windows start at the mantissa of the function's kink, if it has one. Octave e holds the s whose
  /// bits, less `start`, have the biased exponent e. Its variable is s/2^(e - 1023) - centre.
  struct Windows {
    static constexpr int octaves = 8;
    /// For Precision::low and Precision::high.
    static constexpr int terms[] = {11, 16};
    static constexpr double accuracy[] = {4e-8, 2e-11};

    uint64_t start = 0, first = 0, last = 0;
    double centre = 0;
    /// By precision and factor. For each octave from `first` to `last`, and for each power, the coefficients of the
    /// octaves around it, each in the lane e % 8. The first is NaN if no polynomial fits.
    std::vector<Array<double>> coefficients{};
  };

  RadialTable(Job& job, RadialFunction fitted, Sampling range);

  /// f₀ = f and f₁ = f'/r of term.hpp, slowly but for any s.
  double factor(int index, double square) const;

  RadialFunction function;
  Sampling sampling;
  /// By the biased exponent of s. At s = 0 the table reads 0.
  std::array<Octave, 2048> octaves{};
  /// By factor: f₀, and if the slope is needed f₁.
  std::array<Array<Cell>, 2> cells;
  Windows windows;

 private:
  bool fitOctave(int exponent, int depth, int factors);
  void placeWindows(int firstExponent, int lastExponent);
  void fitWindows(int precision, int index, Array<double>& coefficients) const;
  bool fit(int index, int exponent, double low, double width, double accuracy, std::span<double> coefficients) const;
};

}  // namespace fmm
