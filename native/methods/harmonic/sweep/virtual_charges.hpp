// On a line, p charges at fixed places behind an anchor can stand for all charges behind it, as seen from beyond a gap
// in front of it. They are fitted so that their sum and their field 1/(x - y) at p - 1 points xₖ are exact. That is
// rational interpolation in y, with the poles xₖ, so a unit charge at y puts Lagrange's weight
//
//   ℓⱼ(y) = cⱼ·Πₖ≠ⱼ (y - yₖ) / Πₖ (xₖ - y)
//
// at the place yⱼ, and no system has to be solved. The relative error of the field is r(y)/r(x), for
// r(z) = Π (z - yₖ) / Π (xₖ - z). Zolotarev's points make that about 4·exp(-π²p / log(16·length/gap)).
// The logarithm is an integral of that field, so the same charges serve it. The same weights also turn dipoles into
// virtual dipoles. Virtual charges in their place would be as large as 1/gap, and cancel.
#pragma once

#include <memory>
#include <span>

#include "base/isa.hpp"
#include "base/memory.hpp"
#include "base/precision.hpp"

namespace fmm {

/// The anchor is at 0. Charges lie in [-length, 0], and are seen from [gap, ∞).
struct SweepGeometry {
  double gap, length;

  /// How many virtual charges give a field that relative error.
  int chargesFor(double error) const;
};

/// The places yⱼ, the poles xₖ and the factors cⱼ. The pole with index 0 is at infinity, and is not stored.
struct VirtualSites {
  VirtualSites(SweepGeometry geometry, int count);

  size_t size() const { return scales.size(); }

  /// The places run on for a vector's length.
  std::vector<double> places, poles, scales;
};

/// Holds scratch space, so each thread needs its own. It reads up to a vector past the end of its inputs.
class ChargeFitter {
 public:
  virtual ~ChargeFitter() = default;

  /// Sets `fitted` to the virtual charges of the sources. `sense` is 1 if they lie left of the anchor, or else -1.
  virtual void fit(std::span<const double> positions, const double* charges, double anchor, double sense,
                   double* fitted) = 0;
  /// Adds to `fitted` the virtual charges of those of an earlier anchor, which lies `distance` behind.
  virtual void refit(const double* earlier, double distance, double* fitted) = 0;
};

std::unique_ptr<ChargeFitter> makeChargeFitter(const VirtualSites& sites, const std::shared_ptr<Budget>& budget);

/// The same for one instruction set.
template <Isa>
std::unique_ptr<ChargeFitter> makeChargeFitterFor(const VirtualSites& sites, const std::shared_ptr<Budget>& budget);

}  // namespace fmm
