// The tuning rules of the particle-mesh method.
#pragma once

#include "methods/mesh/mesh.hpp"
#include "plan/plan.hpp"

namespace fmm {

/// The error of a mesh is the same everywhere, so half the usual probes will do.
inline constexpr size_t meshProbes = 24;

struct MeshOffer {
  /// How far its pairs should reach.
  double cutoff = 0;
  /// In the unit of plan/costs.hpp. It is infinite where a mesh does not serve.
  double cost = infinity;
};

/// `kernel` is in the units of the domain. There may be no offer if it could not beat the cost `rival`.
MeshOffer offerOfMesh(const Setting& setting, const Kernel& kernel, const Domain& domain, double rival);

/// The mesh with which pairs up to `cutoff` reach the relative error `aim`.
MeshChoice chooseMesh(const Kernel& kernel, const Lattice& lattice, int derivatives, double cutoff, double aim);

/// Of one sum on that mesh, without its pairs.
double costOfMesh(const MeshChoice& choice, Counts counts, Quantities quantities);

}  // namespace fmm
