// A RadialFunction as the vector code reads it. Each octave of s = r² is cut into equal cells, so that the bits of s
// name the cell, and a cell is one cache line that holds a polynomial in the mantissa of s.
#pragma once

#include "kernels/radial_function.hpp"

namespace fmm {

class RadialTable {
 public:
  static constexpr int terms = 7;

  struct alignas(64) Cell {
    /// Of the powers of the mantissa minus `centre`. NaN if no polynomial fits, as at a kink.
    double coefficients[terms], centre;
  };

  /// The cell of s is (bits of s >> shift) + bias.
  struct Octave {
    uint64_t shift, bias;
  };

  RadialTable(Job& job, Script& script, const Sampling& sampling);

  /// f₀ = f and f₁ = f'/r of radial.hpp, slowly but for any s.
  [[gnu::pure]] double factor(int index, double square) const noexcept;

  RadialFunction function;
  /// By the exponent of s. At s = 0 the table reads 0.
  std::array<Octave, 2048> octaves{};
  /// For f₀, and if the slope is needed for f₁.
  std::array<Array<Cell>, 2> cells;

 private:
  bool fitOctave(int exponent, int depth, int factors);
  Cell fitCell(int index, int exponent, double low, double width) const;
};

}  // namespace fmm
