// The arithmetic of the translations in tables.hpp, on a batch of expansions with one in each vector lane.
#pragma once

#include "methods/harmonic/operators/batch_translator.hpp"

namespace fmm::FMM_SIMD {

template <int Dim, class Real = double>
class PointAndShoot {
  using Batch = BatchOf<Real>;
  using Headings = HeadingsOf<Real>;
  using TranslationTable = TranslationTableOf<Real>;

 public:
  PointAndShoot(int order, const std::shared_ptr<Budget>& budget)
      : phases_(size_t{4} * (order + 1), budget),
        turned_(size_t{2} * (order + 1) * (Dim == 3 ? order + 2 : 1), budget) {}

  /// Translates the coefficients `c` in place. `mirror` conjugates them on the way, as a 2-D flip does.
  FMM_INLINE void translate(const TranslationTable& translation, const Headings& headings, bool mirror, Batch* c) {
    if constexpr (Dim == 1) translateReal(translation, headings, c);
    if constexpr (Dim == 2) translateComplex(translation, headings, mirror, c);
    if constexpr (Dim == 3) translateSolid(translation, headings, c);
  }

 private:
  /// e^(imφ) for each m, as pairs of cosine and sine.
  FMM_INLINE static void findPhases(const Headings& headings, int degree, Batch* phases) {
    const Batch cosine = Batch::at(headings.cosine), sine = Batch::at(headings.sine);
    Batch real = Batch::all(1), imaginary = Batch::all(0);
    for (ptrdiff_t m = 0; m <= degree; ++m) {
      phases[2 * m] = real;
      phases[2 * m + 1] = imaginary;
      multiplyComplex(real, imaginary, cosine, sine);
    }
  }

  void translateReal(const TranslationTable& translation, const Headings& headings, Batch* c) {
    const int degree = translation.degree;
    const Batch sign = Batch::at(headings.sign);
    Batch* const t = turned_.data();
    for (int n = 0; n <= degree; ++n) t[n] = n % 2 == 1 ? c[n] * sign : c[n];
    multiply<1, 1>(translation.axial.data(), degree + 1, t, c);
    for (int k = 1; k <= degree; k += 2) c[k] = c[k] * sign;
  }

  void translateComplex(const TranslationTable& translation, const Headings& headings, bool mirror, Batch* c) {
    const int degree = translation.degree;
    Batch *const t = turned_.data(), *const phase = phases_.data();
    findPhases(headings, degree, phase);
    for (int j = 0; j <= 2 * degree; j += 2) {
      Batch real = c[j], imaginary = c[j + 1];
      multiplyConjugate(real, imaginary, phase[j], phase[j + 1]);
      t[j] = real;
      t[j + 1] = imaginary * static_cast<Real>(mirror ? -1 : 1);
    }
    multiply<2, 2>(translation.axial.data(), degree + 1, t, c);
    c[1] = Batch::all(0);
    for (int j = 2; j <= 2 * degree; j += 2) multiplyComplex(c[j], c[j + 1], phase[j], phase[j + 1]);
  }

  void translateSolid(const TranslationTable& translation, const Headings& headings, Batch* c) {
    const int degree = translation.degree, azimuthal = translation.azimuthal;
    // Between the tilts, each m has a row, which holds a cosine and a sine for each degree.
    const ptrdiff_t row = 2 * (degree + 1);
    Batch *const phases = phases_.data(), *const turned = turned_.data();
    findPhases(headings, degree, phases);
    // A step with z < 0 is taken backwards, which changes the sign of the odd degrees.
    const Batch sign = Batch::at(headings.sign);
    for (int j = 0; j < row; ++j) phases[row + j] = phases[j] * sign;

    const auto forEachTilt = [&](auto body) FMM_INLINE_LAMBDA {
      const Real* table = translation.tilts.data();
      for (int n = 0; n <= degree; ++n) {
        const int rows = std::min(n, azimuthal) + 1;
        forEachRowBlock<2 * Batch::parts>(rows, [&](ptrdiff_t first, auto count) FMM_INLINE_LAMBDA {
          body(TiltBlock{n, first == 0, table + 2 * first, 2 * rows, phases + n % 2 * row, c + cosineIndex(n, 0),
                         turned + first * row + 2 * n, row},
               count);
        });
        table += 2 * rows * (n + 1);
      }
    };

    forEachTilt([&](const TiltBlock& block, auto count) FMM_INLINE_LAMBDA { tilt<count>(block); });
    // Each m is read from row m + 1 and written to row m.
    const Real* matrix = translation.axial.data();
    multiply<1, 2>(matrix, degree + 1, turned + row, turned);
    for (int m = 1; m <= azimuthal; ++m) {
      matrix += (degree + 2 - m) * (degree + 2 - m);
      Batch* const to = turned + m * (row + 2);
      multiply<2, 2>(matrix, degree + 1 - m, to + row, to);
    }
    for (int j = 1; j < row; j += 2) turned[j] = Batch::all(0);
    forEachTilt([&](const TiltBlock& block, auto count) FMM_INLINE_LAMBDA { tiltBack<count>(block); });
  }

  /// Some rows of the tilt of one degree.
  struct TiltBlock {
    int degree;
    bool first;
    const Real* table;
    ptrdiff_t columnStep;
    const Batch* phases;
    /// The cosines go up from here, and the sines down.
    Batch* coefficients;
    Batch* turned;
    ptrdiff_t rowStep;
  };

  /// Turns each coefficient about the z axis, and adds its share to the rows.
  template <int Rows>
  FMM_INLINE static void tilt(const TiltBlock& block) {
    const Real* column = block.table;
    Batch sums[Rows][2];
    const Batch zonal = block.coefficients[0] * block.phases[0];
    FMM_UNROLL for (ptrdiff_t r = 0; r < Rows; ++r) {
      sums[r][0] = zonal * column[2 * r];
      sums[r][1] = Batch::all(0);
    }
    for (ptrdiff_t m = 1; m <= block.degree; ++m) {
      column += block.columnStep;
      Batch real = block.coefficients[m], imaginary = block.coefficients[-m];
      multiplyConjugate(real, imaginary, block.phases[2 * m], block.phases[2 * m + 1]);
      FMM_UNROLL for (ptrdiff_t r = 0; r < Rows; ++r) {
        sums[r][0] += real * column[2 * r];
        sums[r][1] += imaginary * column[2 * r + 1];
      }
    }
    FMM_UNROLL for (int i = 0; i < 2 * Rows; ++i) {
      block.turned[(i / 2 + 1) * block.rowStep + i % 2] = sums[i / 2][i % 2];
    }
  }

  /// The transpose of tilt(). The first block of a degree sets its coefficients, and the others add to them.
  template <int Rows>
  FMM_INLINE static void tiltBack(const TiltBlock& block) {
    const Real* column = block.table;
    Batch rows[Rows][2];
    FMM_UNROLL for (int i = 0; i < 2 * Rows; ++i) rows[i / 2][i % 2] = block.turned[i / 2 * block.rowStep + i % 2];
    const auto dot = [&](int part) FMM_INLINE_LAMBDA {
      Batch sum = rows[0][part] * column[part];
      FMM_UNROLL for (int r = 1; r < Rows; ++r) sum += rows[r][part] * column[2 * r + part];
      return sum;
    };
    const auto put = [&](ptrdiff_t m, const Batch& value) FMM_INLINE_LAMBDA {
      if (block.first) {
        block.coefficients[m] = value;
      } else {
        block.coefficients[m] += value;
      }
    };
    put(0, dot(0) * block.phases[0]);
    for (ptrdiff_t m = 1; m <= block.degree; ++m) {
      column += block.columnStep;
      Batch real = dot(0), imaginary = dot(1);
      multiplyComplex(real, imaginary, block.phases[2 * m], block.phases[2 * m + 1]);
      put(m, real);
      put(-m, imaginary);
    }
  }

  Array<Batch> phases_, turned_;
};

}  // namespace fmm::FMM_SIMD
