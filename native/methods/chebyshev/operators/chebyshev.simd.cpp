#include "methods/chebyshev/operators/chebyshev.hpp"

#include "methods/chebyshev/operators/leaf_sums.hpp"
#include "methods/chebyshev/operators/m2l_batches.hpp"
#include "methods/chebyshev/operators/node_sums.hpp"

namespace fmm::FMM_SIMD {
namespace {

class ChebyshevOperators final : public Operators {
 public:
  ChebyshevOperators(const ChebyshevRepresentation& representation, Quantities quantities,
                     const std::shared_ptr<Budget>& budget)
      : representation_(representation),
        inside_(representation, quantities, budget),
        outside_(representation, quantities, budget),
        m2l_(representation, budget),
        tensor_(quantities.dim, budget) {}

  void p2m(const Cube& cube, int level, const Sources& sources, double* multipole) override {
    for (size_t part = 0; part < static_cast<size_t>(representation_.strengthParts); ++part)
      inside_.p2m(cube, level, sources.only(part), multipole + part * representation_.seriesSize(level));
  }
  void p2l(const Cube& cube, int level, const Sources& sources, double* local) override {
    outside_.p2l(cube, level, sources, local);
  }
  void m2p(const Cube& cube, int level, const double* multipole, const Targets& targets) override {
    outside_.m2p(cube, level, multipole, targets);
  }
  void l2p(const Cube& cube, int level, const double* local, const Targets& targets) override {
    inside_.l2p(cube, level, local, targets);
  }

  void begin(Translation kind, int level) override {
    kind_ = kind;
    level_ = level;
  }
  void add(std::span<const Transfer> transfers) override {
    if (kind_ == Translation::m2l) return m2l_.apply(level_, transfers);
    for (const Transfer& transfer : transfers) shift(transfer);
  }
  void finish() override {}

 private:
  /// A parent's polynomials are polynomials on each child too, so a shift is exact up to the child's degree.
  void shift(const Transfer& transfer) {
    const bool down = kind_ == Translation::l2l;
    const int fromLevel = sourceLevelOf(kind_, level_);
    const int fromDegree = representation_.levels[fromLevel].degree, toDegree = representation_.levels[level_].degree;
    const auto [x, y, z] = transfer.step.along();
    for (int c = 0; c < (down ? representation_.components : representation_.strengthParts); ++c) {
      tensor_.load(std::max(fromDegree, toDegree) + 1, transfer.from + c * representation_.seriesSize(fromLevel),
                   fromDegree);
      tensor_.transform({&AxisMap::halving(x > 0), &AxisMap::halving(y > 0), &AxisMap::halving(z > 0)}, down);
      tensor_.addTo(transfer.to + c * representation_.seriesSize(level_), toDegree);
    }
  }

  const ChebyshevRepresentation& representation_;
  LeafSums inside_;
  NodeSums outside_;
  M2LBatches m2l_;
  Tensor tensor_;
  Translation kind_ = Translation::m2l;
  int level_ = 0;
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
std::unique_ptr<Operators> makeChebyshevOperators<FMM_SIMD::thisIsa>(const ChebyshevRepresentation& representation,
                                                                     Quantities quantities,
                                                                     const std::shared_ptr<Budget>& budget) {
  return std::make_unique<FMM_SIMD::ChebyshevOperators>(representation, quantities, budget);
}

}  // namespace fmm
