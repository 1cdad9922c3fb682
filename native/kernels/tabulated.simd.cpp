// The caller's own function of r, from its table.
#include "kernels/kernel_code.hpp"
#include "kernels/radial_table.hpp"

namespace fmm::FMM_SIMD {
namespace {

struct Tabulated {
  explicit Tabulated(const ScaledPotential& potential)
      : table(*potential.table), cells{table.cells[0].data(), table.cells[1].data()}, atZero(table.function.atZero()) {}

  /// The table is made for the tolerance.
  static double error(int /*order*/, Precision /*precision*/) { return 0; }

  template <Precision>
  FMM_INLINE RadialFactors at(Vec square) const {
    return {factor(0, square), factor(1, square)};
  }

  /// Each lane loads its own cell, and a transpose lines up the coefficients. That beats a gather for each.
  FMM_INLINE Vec factor(int index, Vec square) const {
    constexpr int terms = RadialTable::terms, blocks = (terms + 1) / lanes;
    Vec columns[blocks][lanes];
    const Bits bits = bitsOf(square);
    FMM_UNROLL for (int lane = 0; lane < lanes; ++lane) {
      const RadialTable::Octave octave = table.octaves[bits[lane] >> 52];
      const auto* cell = reinterpret_cast<const double*>(cells[index] + ((bits[lane] >> octave.shift) + octave.bias));
      FMM_UNROLL for (ptrdiff_t b = 0; b < blocks; ++b) columns[b][lane] = load(cell + b * lanes);
    }
    FMM_UNROLL for (int b = 0; b < blocks; ++b) transpose(columns[b]);
    const Vec x = fromBits((bits & 0x000fffffffffffff) | 0x3ff0000000000000) - columns[blocks - 1][lanes - 1];
    Vec sum = columns[(terms - 1) / lanes][(terms - 1) % lanes];
    FMM_UNROLL for (int k = terms - 2; k >= 0; --k) sum = sum * x + columns[k / lanes][k % lanes];
    if (anyNan(sum)) [[unlikely]]
      return slowly(table, index, square, sum);
    return sum;
  }

  [[gnu::pure, gnu::noinline, gnu::cold]] static Vec slowly(const RadialTable& table, int index, Vec square,
                                                            Vec values) noexcept {
    for (int lane = 0; lane < lanes; ++lane) {
      if (std::isnan(values[lane])) values[lane] = table.factor(index, square[lane]);
    }
    return values;
  }

  const RadialTable& table;
  const RadialTable::Cell* cells[2];
  double atZero;
};

constexpr Offer offerIn(int dim) { return {{.dim = dim, .highest = 1}, Arithmetic::fixed}; }

}  // namespace

template <>
KernelCode codeOf<Potential::tabulated>() {
  return compile<Tabulated, offerIn(1), offerIn(2), offerIn(3)>();
}

}  // namespace fmm::FMM_SIMD
