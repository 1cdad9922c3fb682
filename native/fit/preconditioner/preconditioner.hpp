// An approximate inverse M of a fit's matrix A, as a sparse inverse Cholesky factor (Vecchia, 1988; Faul, Goodsell and
// Powell, 2005; Schäfer, Katzfuss and Owhadi, 2021).
//
// Take the sites from coarse to fine, and let lᵢ be the error of kriging site i from all before it. These errors are
// uncorrelated, so A⁻¹ = Σ lᵢlᵢᵀ / (lᵢᵀAlᵢ). Near sites screen far ones, and a few dozen neighbours give nearly the
// same lᵢ.
//
// Noise spoils the screening, since a noisy value says little by itself. So the sites form levels, an octave apart in
// spacing. A site that survives to the next level takes along a value that its neighbours have smoothed, and the lower
// noise of the sites that it stands for. The coarsest level is solved directly.
#pragma once

#include "fit/dense_system.hpp"
#include "fit/preconditioner/row_block.hpp"

namespace fmm::fit {

class Preconditioner {
 public:
  struct Shape {
    StencilShape stencil;
    /// Those of the coarsest level. If that has all sites, M is exact.
    size_t coarseSites;
  };

  Preconditioner(const System& system, ReadNumbers noise, Shape shape, Portion progress);

  bool isExact() const { return levels_.empty(); }
  /// The variance below which this share of the rows lie.
  double varianceAt(double share) const;
  /// Keeps M from amplifying errors of this size in A. It must be called before apply().
  void tolerate(double error);

  /// M·values. It is orthogonal to the polynomials, and 0 for a polynomial.
  Numbers apply(ReadNumbers values);

 private:
  using Level = std::vector<std::optional<RowBlock>>;

  Numbers applyLevels(ReadNumbers values);

  const System& system_;
  Job& job_;
  std::vector<uint32_t> coarseSlots_;
  /// From fine to coarse.
  std::vector<Level> levels_;
  std::optional<DenseSystem> coarse_;
  double error_ = 0;

  /// The levels are sure to be orthogonal only to the polynomials that the kernel needs.
  /// For each of the others, a multiple q of it and Mq, with qⱼᵀMqₖ = δⱼₖ.
  struct Constraint {
    Numbers polynomial, image;
  };
  std::vector<Constraint> constraints_;
  size_t firstConstraint_ = 0;
};

}  // namespace fmm::fit
