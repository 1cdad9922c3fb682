// Between points and a brick of nodes around them, which is small enough for the cache and does not wrap round.
#pragma once

#include "base/isa.hpp"
#include "geometry/vector.hpp"
#include "methods/mesh/window.hpp"
#include "pairs/kernel.hpp"

namespace fmm {

struct Brick {
  /// Vectors may run this far past the last node.
  static constexpr size_t overrun = MeshWindow::widest;

  size_t nodes() const { return size[0] * size[1] * size[2]; }

  /// Its first node in the mesh, and its nodes along each axis. They are stored with the first axis running fastest.
  std::array<int64_t, 3> first;
  std::array<size_t, 3> size;
};

struct Stencil {
  /// A point x lies x·axes[i] nodes along axis i of the mesh.
  std::array<Vector, 3> axes;
  MeshWindow window;
};

/// Adds the sources' charges, and their dipoles if they have any, to the nodes.
template <Isa>
void spreadFor(const Stencil& stencil, const Brick& brick, const Sources& sources, bool dipoles, double* nodes);

/// The transpose: adds the potential, and its gradient if that is wanted, to the targets' fields.
template <Isa>
void interpolateFor(const Stencil& stencil, const Brick& brick, const double* nodes, bool gradient,
                    const Targets& targets);

}  // namespace fmm
