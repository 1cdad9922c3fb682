// Lagrange's weights with one charge in each vector lane. The products before and after each place are kept apart, so
// nothing is divided by y - yⱼ, which can be zero.
#include "methods/harmonic/sweep/virtual_charges.hpp"

#include "base/simd.hpp"

namespace fmm::FMM_SIMD {
namespace {

class VectorFitter final : public ChargeFitter {
 public:
  VectorFitter(const VirtualSites& sites, const std::shared_ptr<Budget>& budget)
      : sites_(sites),
        factors_(sites.size(), budget),
        before_(sites.size(), budget),
        sums_(sites.size() + lanes, Vec{}, budget) {}

  void fit(std::span<const double> positions, const double* charges, double anchor, double sense,
           double* fitted) override {
    std::fill_n(fitted, sites_.size(), 0.0);
    for (size_t first = 0; first < positions.size(); first += lanes) {
      const auto isSource = laneNumbers() < static_cast<double>(positions.size() - first);
      const Vec y = isSource ? (load(&positions[first]) - anchor) * sense : 0;
      const Vec charge = isSource ? load(charges + first) : 0;
      forEachWeight(y, 0, [&](size_t j, Vec weight) { sums_[j] += charge * weight; });
    }
    moveSumsTo(fitted);
  }

  /// A charge that hardly moves keeps what it does not give to the others. Its own weight is nearly 1, and the rounding
  /// of that would pile up over the cells. For one that moves far, the same difference would leave a residue behind.
  void refit(const double* earlier, double distance, double* fitted) override {
    for (size_t first = 0; first < sites_.size(); first += lanes) {
      const Vec index = laneNumbers() + static_cast<double>(first);
      const Vec charge = index < static_cast<double>(sites_.size()) ? load(earlier + first) : 0;
      Vec own{}, others{};
      forEachWeight(load(&sites_.places[first]), distance, [&](size_t j, Vec weight) {
        const Vec share = index == static_cast<double>(j) ? 0 : weight;
        sums_[j] += charge * share;
        others += share;
        own += weight - share;
      });
      addFirst(fitted + first, abs(others) < 0.25 ? charge - charge * others : charge * own, sites_.size() - first);
    }
    moveSumsTo(fitted);
  }

 private:
  /// Calls `visit(j, ℓⱼ(y - shift))`.
  template <class Visit>
  FMM_INLINE void forEachWeight(Vec y, double shift, Visit visit) {
    const size_t count = sites_.size();
    const double *const places = sites_.places.data(), *const poles = sites_.poles.data(),
                        *const scales = sites_.scales.data();
    Vec *const factors = factors_.data(), *const before = before_.data();
    Vec product = (y - places[0]) - shift;
    for (size_t k = 1; k < count; ++k) {
      const Vec inverse = 1 / ((poles[k] - y) + shift), factor = ((y - places[k]) - shift) * inverse;
      factors[k] = factor;
      before[k] = product * inverse * scales[k];
      product *= factor;
    }
    product = broadcast(1);
    for (size_t k = count - 1; k > 0; --k) {
      visit(k, before[k] * product);
      product *= factors[k];
    }
    visit(0, product * scales[0]);
  }

  void moveSumsTo(double* fitted) {
    for (size_t j = 0; j < sites_.size(); j += lanes)
      addFirst(fitted + j, sumEach<lanes>(&sums_[j]), sites_.size() - j);
    std::fill(sums_.begin(), sums_.end(), Vec{});
  }

  const VirtualSites& sites_;
  Array<Vec> factors_, before_;
  /// For each place, a charge that is still spread over the lanes.
  Array<Vec> sums_;
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
std::unique_ptr<ChargeFitter> makeChargeFitterFor<FMM_SIMD::thisIsa>(const VirtualSites& sites,
                                                                     const std::shared_ptr<Budget>& budget) {
  return std::make_unique<FMM_SIMD::VectorFitter>(sites, budget);
}

}  // namespace fmm
