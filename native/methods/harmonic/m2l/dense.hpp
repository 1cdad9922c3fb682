// M2L by full matrices, in O(p⁴), straight from the addition theorem. For complex harmonics,
//
//   Iₙᵐ(t + x) = Σ (-1)ᵏ·√(C(n + k + m + l, n + m)·C(n + k - m - l, n - m))·Iₙ₊ₖᵐ⁺ˡ(t)·conj Rₖˡ(x).
//
// Steps that differ by a turn about the z axis share their matrices, as they share a rotation's tables. With t in the
// plane y = 0, the cosines and the sines do not mix.
#pragma once

#include "linalg/matrix.hpp"
#include "methods/harmonic/operators/harmonic.hpp"

namespace fmm {

class DenseRepresentation final : public HarmonicRepresentation {
 public:
  /// How many functions with cos mφ (part 0) or sin mφ (part 1) have at most that degree. They are listed by n, then m.
  static constexpr size_t countOf(int part, int degree) {
    return static_cast<size_t>(degree + 1) * (degree + 2 - 2 * part) / 2;
  }

  DenseRepresentation(Job& job, HarmonicRepresentation harmonic);

  double flops(int level, Step step) const override;
  std::unique_ptr<Translator> m2lTranslator(const std::shared_ptr<Budget>& budget) const override;

  /// A row for each term of the multipole, and a column for each local one. `table` is a Heading's `translation`.
  MatrixView matrix(size_t table, int part, int degree) const;

 private:
  /// Of the highest degree that a level needs. Those of a lower one are their leading blocks.
  std::vector<MatrixView> matrices_;
  std::vector<Array<double>> entries_;
};

template <Isa>
std::unique_ptr<Translator> makeDenseTranslator(const DenseRepresentation& representation,
                                                const std::shared_ptr<Budget>& budget);

}  // namespace fmm
