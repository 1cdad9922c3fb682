// Between an expansion and points outside its box, by direct sums with the box's Chebyshev nodes. Interpolation turns
// the field at the nodes into a local expansion, and its transpose turns a multipole into charges at the nodes.
#pragma once

#include <map>

#include "chebyshev/chebyshev.hpp"
#include "chebyshev/tensor.hpp"

namespace fmm {

class NodeSums {
 public:
  NodeSums(const ChebyshevRepresentation& representation, const FieldArrays& arrays,
           const std::shared_ptr<Budget>& budget)
      : representation_(representation), arrays_(arrays), budget_(budget), tensor_(arrays.quantities.dim, budget) {}

  void formLocal(const Cube& cube, int level, Range sources, double* local);
  void evaluateMultipole(const Cube& cube, int level, const double* multipole, Range targets);

 private:
  // All positions are taken from the box's centre, or a small box's nodes would round.
  const Planes& nodesOf(const Cube& cube, int level);
  Planes offsetsOf(const Cube& cube, ReadPlanes points, Range range) const;
  Planes sum(Quantities quantities, const Planes& sources, ReadPlanes strengths, const Planes& targets) const;

  const ChebyshevRepresentation& representation_;
  FieldArrays arrays_;
  std::shared_ptr<Budget> budget_;
  Tensor tensor_;
  std::map<int, Planes> nodesByLevel_;
};

}  // namespace fmm
