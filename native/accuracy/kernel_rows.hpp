// The reference for a kernel that is known by its entries: rows of its matrix, computed piece by piece.
#pragma once

#include "accuracy/reference.hpp"
#include "pairs/kernel_matrix.hpp"

namespace fmm {

/// The slots of the sources that have a strength in any of the inputs.
Array<uint32_t> chargedSlots(Job& job, const Strengths& strengths, const PointSet& sources);

struct RowProducts {
  /// `vectors` has `count` planes with a number for each source, and only those in `sources` count.
  RowProducts(Job& job, const KernelMatrix& matrix, std::span<const uint32_t> targets,
              std::span<const uint32_t> sources, ReadPlanes vectors, size_t count);

  /// For each vector, its product with each row, and the sum of the magnitudes of that product's terms.
  Planes products, magnitudes;
  /// Each row's 2-norm, and the same without its mean and its largest entry. Charges may add up to zero, or
  /// leave out a target's own place.
  std::vector<double> norms, spreads;
};

class KernelRows final : public Reference {
 public:
  KernelRows(Job& job, const Kernel& kernel, const Points& points, const Normalisation& normalise, Script* script)
      : matrix_(job, kernel, points, normalise, script), sources_(points.sources) {}

  Planes fields(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const override;
  Planes rounding(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const override;

 private:
  RowProducts multiply(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const;

  KernelMatrix matrix_;
  const PointSet& sources_;
};

}  // namespace fmm
