// P2L and M2P, by direct sums with the box's Chebyshev nodes. Interpolation turns
// the field at the nodes into a local expansion, and its transpose turns a multipole into charges at the nodes.
#pragma once

#include <map>

#include "methods/chebyshev/operators/chebyshev.hpp"
#include "methods/chebyshev/operators/tensor.hpp"

namespace fmm {

class NodeSums {
 public:
  NodeSums(const ChebyshevRepresentation& representation, Quantities quantities, const std::shared_ptr<Budget>& budget)
      : representation_(representation), quantities_(quantities), budget_(budget), tensor_(quantities.dim, budget) {}

  void p2l(const Cube& cube, int level, const Sources& sources, double* local);
  void m2p(const Cube& cube, int level, const double* multipole, const Targets& targets);

 private:
  // All positions are taken from the box's centre, or a small box's nodes would round.
  const Planes& nodesOf(const Cube& cube, int level);
  Planes offsetsOf(const Cube& cube, ReadPlanes points, size_t count) const;
  /// Adds to the targets' fields those of real sources, or with `part` 1 those of i times the sources.
  void addPart(Quantities quantities, size_t part, const Sources& sources, const Targets& targets) const;

  const ChebyshevRepresentation& representation_;
  Quantities quantities_;
  std::shared_ptr<Budget> budget_;
  Tensor tensor_;
  std::map<int, Planes> nodesByLevel_;
};

}  // namespace fmm
