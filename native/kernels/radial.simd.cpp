// The caller's own function of r, from its table. Where the fast way meets a NaN, a slower one takes over.
#include "pairs/kernel_code.hpp"
#include "pairs/radial_table.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

using Windows = RadialTable::Windows;
constexpr bool hasWindows = lanes == Windows::octaves;
constexpr uint64_t bitsOfOne = 0x3ff0000000000000;

/// Lane i is values[places[i] % lanes].
[[maybe_unused]] FMM_INLINE Vec pick(Vec values, Bits places) {
#if defined(__AVX512F__)
  return _mm512_maskz_permutexvar_pd(255, reinterpret_cast<__m512i>(places), values);
#else
  Vec picked{};
  for (int lane = 0; lane < lanes; ++lane) picked[lane] = values[places[lane] % lanes];
  return picked;
#endif
}

/// Each lane loads its own cell, and a transpose lines up the coefficients. That beats a gather for each.
FMM_INLINE Vec fromCells(const RadialTable& table, int index, Vec square) {
  constexpr int terms = RadialTable::Cell::terms, blocks = (terms + 1) / lanes;
  Vec columns[blocks][lanes];
  const Bits bits = bitsOf(square);
  // Through memory, which is faster than taking the lanes out one by one.
  Bits stored = bits;
  asm("" : "+m"(stored));
  FMM_UNROLL for (int lane = 0; lane < lanes; ++lane) {
    const RadialTable::Octave octave = table.octaves[stored[lane] >> 52];
    const auto* cell =
        reinterpret_cast<const double*>(&table.cells[index][(stored[lane] >> octave.shift) + octave.bias]);
    FMM_UNROLL for (ptrdiff_t b = 0; b < blocks; ++b) columns[b][lane] = load(cell + b * lanes);
  }
  FMM_UNROLL for (int b = 0; b < blocks; ++b) transpose(columns[b]);
  const Vec x = fromBits((bits & 0x000fffffffffffff) | bitsOfOne) - columns[blocks - 1][lanes - 1];
  Vec sum = columns[(terms - 1) / lanes][(terms - 1) % lanes];
  FMM_UNROLL for (int k = terms - 2; k >= 0; --k) sum = sum * x + columns[k / lanes][k % lanes];
  return sum;
}

[[gnu::noinline]] Vec fillIn(const RadialTable& table, int index, Vec square, Vec values) {
  if (!anyNan(values)) return values;
  const Vec second = fromCells(table, index, square);
  values = abs(values) >= 0 ? values : second;
  for (int lane = 0; lane < lanes && anyNan(values); ++lane) {
    if (std::isnan(values[lane])) values[lane] = table.factor(index, square[lane]);
  }
  return values;
}

struct Tabulated {
  explicit Tabulated(const Kernel& kernel) : table(*kernel.table), atZero(table.function.atZero()) {}

  /// A plan makes sure that it does.
  static constexpr Periodicity periodicity{Periodicity::diesOut, true};

  /// Its time goes into looking up, which floats would not shorten.
  static constexpr bool needsDoubles = true;
  /// The cells are made for the tolerance.
  static constexpr double error(int /*order*/, Precision precision) {
    return hasWindows && precision < Precision::full ? Windows::accuracy[precision == Precision::high ? 1 : 0] : 0;
  }
  /// Timed: see plan/costs.hpp.
  static PairCost cost(Quantities quantities, Precision precision) {
    const double lookup = (hasWindows && precision == Precision::full ? 1.3 : 0.6) * (1 + quantities.highest);
    return costLike(lookup, lookup, quantities, precision);
  }

  /// A table has a slope only if one was asked for.
  template <Precision P, int Highest = 1>
  FMM_INLINE Factors<Vec> at(Vec square) const {
    const auto factor = [&](int index) FMM_INLINE_LAMBDA {
      if constexpr (hasWindows && P < Precision::full)
        return fromWindow < P == Precision::high ? 1 : 0 > (index, square);
      return fromCells(table, index, square);
    };
    return {factor(0), Highest > 0 ? factor(1) : Vec{}};
  }

  /// Neighbours in a vector are neighbours in space, so their distances lie in the octaves around the first one.
  template <int Fine>
  FMM_INLINE Vec fromWindow(int index, Vec square) const {
    constexpr ptrdiff_t terms = Windows::terms[Fine];
    const Windows& windows = table.windows;
    const Bits octaves = (bitsOf(square) - windows.start) >> 52;
    const uint64_t middle = std::clamp<uint64_t>(octaves[0], windows.first, windows.last);
    const double* const powers =
        windows.coefficients[2 * Fine + index].data() + (middle - windows.first) * terms * lanes;
    const Vec x = fromBits(bitsOf(square) - (octaves << 52) + bitsOfOne) - windows.centre;
    Vec sum = pick(load(powers + (terms - 1) * lanes), octaves);
    FMM_UNROLL for (ptrdiff_t k = terms - 2; k >= 0; --k) sum = sum * x + pick(load(powers + k * lanes), octaves);
    return octaves - (middle - Windows::octaves / 2) < Windows::octaves ? sum : broadcast(NAN);
  }

  FMM_INLINE Vec slowPath(int index, Vec square, Vec values) const { return fillIn(table, index, square, values); }

  const RadialTable& table;
  double atZero;
};

constexpr Parameter parameters[] = {{"fn", Parameter::functionOfDistance, "fn"}};
constexpr Form forms[] = {compile<Tabulated, Quantities{.dim = 1, .highest = 1}, Arithmetic::steep>(),
                          compile<Tabulated, Quantities{.dim = 2, .highest = 1}, Arithmetic::steep>(),
                          compile<Tabulated, Quantities{.dim = 3, .highest = 1}, Arithmetic::steep>()};

}  // namespace

extern constexpr KernelDescription radial{
    .name = "radial",
    .formula = "fn(r)",
    .parameters = parameters,
    .forms = forms,
};

}  // namespace fmm::FMM_SIMD::kernels
