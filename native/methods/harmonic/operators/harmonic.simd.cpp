#include "methods/harmonic/operators/harmonic.hpp"

#include "base/dimension.hpp"
#include "methods/harmonic/operators/point_operators.hpp"
#include "methods/harmonic/operators/rotation_translator.hpp"

namespace fmm::FMM_SIMD {
namespace {

template <int Dim>
class HarmonicOperators final : public Operators {
 public:
  HarmonicOperators(const HarmonicRepresentation& representation, Quantities quantities,
                    const std::shared_ptr<Budget>& budget)
      : points_(representation, quantities, budget),
        translator_(representation, budget),
        m2l_(representation.m2lTranslator(budget)) {}

  void p2m(const Cube& cube, int level, const Sources& sources, double* multipole) override {
    points_.template form<Functions::regular>(cube, level, sources, multipole);
  }
  void p2l(const Cube& cube, int level, const Sources& sources, double* local) override {
    points_.template form<Functions::irregular>(cube, level, sources, local);
  }
  void m2p(const Cube& cube, int level, const double* multipole, const Targets& targets) override {
    points_.template evaluate<Functions::irregular>(cube, level, multipole, targets);
  }
  void l2p(const Cube& cube, int level, const double* local, const Targets& targets) override {
    points_.template evaluate<Functions::regular>(cube, level, local, targets);
  }

  void begin(Translation kind, int level) override {
    current_ = kind == Translation::m2l && m2l_ ? m2l_.get() : &translator_;
    current_->begin(kind, level);
  }
  void add(std::span<const Transfer> transfers) override { current_->add(transfers); }
  void finish() override { current_->finish(); }
  void complete(int level, std::span<double* const> multipoles) override {
    if (m2l_) m2l_->complete(level, multipoles);
  }

 private:
  PointOperators<Dim> points_;
  RotationTranslator<Dim> translator_;
  std::unique_ptr<Translator> m2l_;
  Translator* current_ = &translator_;
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
std::unique_ptr<Operators> makeHarmonicOperators<FMM_SIMD::thisIsa>(const HarmonicRepresentation& representation,
                                                                    Quantities quantities,
                                                                    const std::shared_ptr<Budget>& budget) {
  return withDimension(quantities.dim, [&](auto dim) -> std::unique_ptr<Operators> {
    return std::make_unique<FMM_SIMD::HarmonicOperators<dim>>(representation, quantities, budget);
  });
}

}  // namespace fmm
