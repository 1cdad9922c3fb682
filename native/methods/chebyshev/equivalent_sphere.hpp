// A shortcut between a small cloud and points far from it, such as a scatterer and its receivers. Boxes that hold so
// few points in so many wavelengths have no expansions, and would meet pair by pair.
//
// A field that solves a wave equation in a region follows from its values on the boundary. So two spheres are laid
// around the cloud, one tight and one through the nearest of the remote points. The field of the sources is summed on
// the sphere at the targets' side, and charges on the other one that give the same field stand in for them. Between
// concentric spheres the kernel only scales each spherical harmonic (Funk and Hecke), so those charges take no solve.
#pragma once

#include "geometry/tree.hpp"
#include "methods/chebyshev/sphere_grid.hpp"
#include "pairs/p2p.hpp"

namespace fmm {

class EquivalentSphere {
 public:
  /// Nothing, unless it saves most of the pairs that it stands for. `wavenumber` is the rate at which the kernel turns
  /// or fades.
  static std::optional<EquivalentSphere> find(Job& job, const Tree& tree, const Points& points, const Kernel& kernel,
                                              double wavenumber, Quantities quantities, double aim);

  /// Whether it stands for all pairs between these boxes.
  bool covers(BoxIndex source, BoxIndex target) const { return isRemote_[encloses(&Box::sources) ? target : source]; }
  uint64_t pairs() const;

  /// The pairing of `spec` is not used.
  void add(Job& job, P2PSpec spec, const PairArrays& arrays) const;

 private:
  class Search;

  explicit EquivalentSphere(Job& job) : isRemote_(job.budget()), sources_(job.budget()), targets_(job.budget()) {}

  bool encloses(Side side) const { return side == enclosed_; }
  Planes offsetsOf(Job& job, ReadPlanes coordinates, std::span<const uint32_t> slots) const;
  /// The sphere next to the points of that side.
  Planes sphereAt(Job& job, const SphereGrid& grid, Side side) const;

  Side enclosed_ = nullptr;
  std::array<double, 3> centre_{};
  double innerRadius_ = 0, outerRadius_ = 0;
  /// For each degree, the charge per solid angle on one sphere that gives a field of 1 on the other.
  std::vector<std::complex<double>> inverseGains_;
  Array<uint8_t> isRemote_;
  /// The slots that meet through it.
  Array<uint32_t> sources_, targets_;
};

}  // namespace fmm
