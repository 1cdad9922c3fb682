#pragma once

#include "fit/preconditioner/neighbours.hpp"
#include "fit/preconditioner/stencil.hpp"
#include "fit/system.hpp"

namespace fmm::fit {

struct StencilShape {
  /// The number of points.
  size_t width;
  /// Of the polynomials that it is orthogonal to. Those above the kernel's degree count only where they help.
  int degree;
};

/// Chooses the points of stencils, and their references.
class StencilLayout {
 public:
  StencilLayout(const System& system, ReadNumbers noise, StencilShape shape);

  /// Sets the slots and the Lagrange basis.
  void lay(uint32_t slot, Birth neighboursEnd, Stencil& stencil);

 private:
  /// The candidates are the neighbours, the centre and the anchors, in that order.
  size_t centre() const { return shape_.width - 1; }
  size_t bestPivot(const double* polynomial, size_t begin, size_t end) const;
  size_t requiredReference(const double* polynomial) const;
  bool isKernelBroad(double squaredRadius) const;

  const System& system_;
  ReadNumbers noise_;
  StencilShape shape_;
  NeighbourSearch search_;
  size_t required_, references_;
  /// By candidate: its slot, and the polynomials there.
  std::vector<uint32_t> slots_;
  std::vector<double> values_;
  /// The neighbours that are no references.
  std::vector<size_t> spare_;
};

}  // namespace fmm::fit
