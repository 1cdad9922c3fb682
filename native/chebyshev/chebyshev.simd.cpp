#include "chebyshev/chebyshev.hpp"

#include "chebyshev/crossing_batches.hpp"
#include "chebyshev/leaf_sums.hpp"
#include "chebyshev/node_sums.hpp"

namespace fmm::FMM_SIMD {
namespace {

class ChebyshevExpander final : public Expander {
 public:
  ChebyshevExpander(const ChebyshevRepresentation& representation, const FieldArrays& arrays,
                    const std::shared_ptr<Budget>& budget)
      : representation_(representation),
        inside_(representation, arrays, budget),
        outside_(representation, arrays, budget),
        across_(representation, budget),
        tensor_(arrays.quantities.dim, budget) {}

  void formMultipole(const Cube& cube, int level, Range sources, double* multipole) override {
    inside_.formMultipole(cube, level, sources, multipole);
  }
  void formLocal(const Cube& cube, int level, Range sources, double* local) override {
    outside_.formLocal(cube, level, sources, local);
  }
  void evaluateMultipole(const Cube& cube, int level, const double* multipole, Range targets) override {
    outside_.evaluateMultipole(cube, level, multipole, targets);
  }
  void evaluateLocal(const Cube& cube, int level, const double* local, Range targets) override {
    inside_.evaluateLocal(cube, level, local, targets);
  }

  void begin(Move move, int level) override {
    move_ = move;
    level_ = level;
  }
  void add(std::span<const Transfer> transfers) override {
    if (move_ == Move::across) return across_.apply(level_, transfers);
    for (const Transfer& transfer : transfers) shift(transfer);
  }
  void finish() override {}

 private:
  /// A parent's polynomials are polynomials on each child too, so a shift is exact up to the child's degree.
  void shift(const Transfer& transfer) {
    const bool down = move_ == Move::down;
    const int fromLevel = down ? level_ - 1 : level_ + 1;
    const int fromDegree = representation_.levels[fromLevel].degree, toDegree = representation_.levels[level_].degree;
    const auto [x, y, z] = unpackOffset(transfer.offset);
    for (int c = 0; c < (down ? representation_.components : 1); ++c) {
      tensor_.load(std::max(fromDegree, toDegree) + 1, transfer.from + c * representation_.size(fromLevel), fromDegree);
      tensor_.transform({&AxisMap::halving(x > 0), &AxisMap::halving(y > 0), &AxisMap::halving(z > 0)}, down);
      tensor_.addTo(transfer.to + c * representation_.size(level_), toDegree);
    }
  }

  const ChebyshevRepresentation& representation_;
  LeafSums inside_;
  NodeSums outside_;
  CrossingBatches across_;
  Tensor tensor_;
  Move move_ = Move::across;
  int level_ = 0;
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
std::unique_ptr<Expander> makeChebyshevExpander<FMM_SIMD::thisIsa>(const ChebyshevRepresentation& representation,
                                                                   const FieldArrays& arrays,
                                                                   const std::shared_ptr<Budget>& budget) {
  return std::make_unique<FMM_SIMD::ChebyshevExpander>(representation, arrays, budget);
}

}  // namespace fmm
