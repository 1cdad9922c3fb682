#include "expansions/harmonic.hpp"

#include "base/dimension.hpp"
#include "expansions/point_operators.hpp"
#include "expansions/translator.hpp"

namespace fmm::FMM_SIMD {
namespace {

template <int Dim>
class HarmonicExpander final : public Expander {
 public:
  HarmonicExpander(const HarmonicRepresentation& representation, const FieldArrays& arrays,
                   const std::shared_ptr<Budget>& budget)
      : points_(representation, arrays, budget),
        translator_(representation, budget),
        crosser_(representation.crosser(budget)) {}

  void formMultipole(const Cube& cube, int level, Range sources, double* multipole) override {
    points_.template form<Functions::regular>(cube, level, sources, multipole);
  }
  void formLocal(const Cube& cube, int level, Range sources, double* local) override {
    points_.template form<Functions::irregular>(cube, level, sources, local);
  }
  void evaluateMultipole(const Cube& cube, int level, const double* multipole, Range targets) override {
    points_.template evaluate<Functions::irregular>(cube, level, multipole, targets);
  }
  void evaluateLocal(const Cube& cube, int level, const double* local, Range targets) override {
    points_.template evaluate<Functions::regular>(cube, level, local, targets);
  }

  void begin(Move move, int level) override {
    mover_ = move == Move::across && crosser_ ? crosser_.get() : &translator_;
    mover_->begin(move, level);
  }
  void add(std::span<const Transfer> transfers) override { mover_->add(transfers); }
  void finish() override { mover_->finish(); }
  void complete(int level, std::span<double* const> multipoles) override {
    if (crosser_) crosser_->complete(level, multipoles);
  }

 private:
  PointOperators<Dim> points_;
  Translator<Dim> translator_;
  std::unique_ptr<Mover> crosser_;
  Mover* mover_ = &translator_;
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
std::unique_ptr<Expander> makeHarmonicExpander<FMM_SIMD::thisIsa>(const HarmonicRepresentation& representation,
                                                                  const FieldArrays& arrays,
                                                                  const std::shared_ptr<Budget>& budget) {
  return withDimension(arrays.quantities.dim, [&](auto dim) -> std::unique_ptr<Expander> {
    return std::make_unique<FMM_SIMD::HarmonicExpander<dim>>(representation, arrays, budget);
  });
}

}  // namespace fmm
