// The smooth part of Ewald's sum, on a mesh over the cell (Darden, York and Pedersen, J. Chem. Phys. 98, 1993). The
// sources are spread to the nodes, those are convolved with the kernel, and the targets interpolate the result. Both
// steps multiply each wave by the window's transform, so the convolution divides by its square.
#pragma once

#include "base/stopwatch.hpp"
#include "ewald/spectrum.hpp"
#include "geometry/hulls.hpp"
#include "methods/mesh/bricks.hpp"
#include "methods/mesh/convolution.hpp"
#include "pairs/p2p.hpp"

namespace fmm {

struct MeshChoice {
  EwaldSplit split;
  MeshShape shape;
  /// Of the window.
  int width;
};

class Mesh {
 public:
  /// For a scalar kernel with the screen of that split, in a domain that is periodic in three directions. All leaves of
  /// the tree lie on one level. The tree and its hulls must outlive it.
  Mesh(Job& job, const Kernel& kernel, const Screen& screen, const MeshChoice& choice, const Tree& tree,
       const Hulls& hulls);

  /// For one input. It is one stage of progress.
  void add(Job& job, Quantities quantities, const PairArrays& input, Stopwatch& watch) const;

 private:
  void findFactors(Job& job, const Spectrum& spectrum, double bandwidth);
  Brick brickAround(const Bounds& hull) const;
  /// Calls `visit(inMesh, inBrick, count)` for the runs of nodes that make up the brick.
  template <class Visit>
  void forEachRun(const Brick& brick, Visit visit) const;
  void spread(Job& job, bool dipoles, const PairArrays& input, double* nodes) const;
  void interpolate(Job& job, bool gradient, const double* nodes, const PairArrays& input) const;

  const Tree& tree_;
  const Hulls& hulls_;
  MeshShape shape_;
  Stencil stencil_;
  /// The boxes that get a brick each.
  Range boxes_;
  /// As convolveFor() reads them.
  Array<double> factors_;
};

}  // namespace fmm
