// M2M, M2L and L2L by the tables of tables.hpp.
#pragma once

#include "base/flush_to_zero.hpp"
#include "methods/harmonic/operators/harmonic.hpp"
#include "methods/harmonic/operators/point_and_shoot.hpp"

namespace fmm::FMM_SIMD {

template <int Dim>
class RotationTranslator final : public BatchTranslator<Dim, BatchOf<float>::size> {
 public:
  RotationTranslator(const HarmonicRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : BatchTranslator<Dim, BatchOf<float>::size>(representation.tables(0).m2l.size(), budget),
        representation_(representation),
        withDoubles_(representation.tables(0).order, budget),
        withFloats_(representation.tables(0).order, budget) {}

  void begin(Translation kind, int level) override {
    kind_ = kind;
    const int fromLevel = sourceLevelOf(kind, level);
    tables_ = &representation_.tables(std::min(level, fromLevel));
    fromTerms_ = termCount(Dim, representation_.tables(fromLevel).order);
    toTerms_ = termCount(Dim, representation_.tables(level).order);
    logWidth_ = Dim < 3 && kind == Translation::m2l ? representation_.logWidth(level) : 0;
  }

  void add(std::span<const Transfer> transfers) override {
    const ByStep<Heading>& headings = tables_->headings;
    this->enqueue(transfers, [&](Step step) { return headings[step].translation; });
  }

 private:
  template <class Real>
  struct Workspace {
    Workspace(int order, const std::shared_ptr<Budget>& budget)
        : coefficients(paddedCount(Dim, order) + lanes, budget), arithmetic(order, budget) {}

    Array<BatchOf<Real>> coefficients;
    PointAndShoot<Dim, Real> arithmetic;
  };

  void translate(size_t table, const Transfer* batch, int count) override {
    const M2LTables& m2l = tables_->m2l[table];
    const TranslationTable& exact = kind_ == Translation::m2l   ? m2l.leading
                                    : kind_ == Translation::m2m ? tables_->m2m
                                                                : tables_->l2l;
    for (int first = 0; !exact.empty() && first < count; first += Batch::size)
      apply(exact, withDoubles_, batch + first, std::min(Batch::size, count - first), logWidth_);
    if constexpr (Dim > 1) {
      if (kind_ != Translation::m2l || m2l.trailing.empty()) return;
      [[maybe_unused]] const FlushToZero flush;
      apply(m2l.trailing, withFloats_, batch, count, exact.empty() ? logWidth_ : 0);
    }
  }

  template <class Real>
  [[gnu::noinline]] void apply(const TranslationTableOf<Real>& translation, Workspace<Real>& space,
                               const Transfer* batch, int count, double logWidth) {
    const auto headings = headingsOf<Dim, Real>(*tables_, batch);
    // A child's order can be below its parent's.
    const int terms = termCount(Dim, translation.degree);
    const int fromTerms = std::min(terms, fromTerms_), toTerms = std::min(terms, toTerms_);
    BatchOf<Real>* const c = space.coefficients.data();
    gather(batch, fromTerms, c);
    for (int j = fromTerms; j < terms; ++j) c[j] = BatchOf<Real>::all(0);
    const BatchOf<Real> totalCharge = c[0];
    space.arithmetic.translate(translation, headings, kind_ == Translation::m2l, c);
    if (Dim < 3) c[0] += totalCharge * static_cast<Real>(logWidth);
    scatter(c, toTerms, batch, count);
  }

  const HarmonicRepresentation& representation_;
  Workspace<double> withDoubles_;
  Workspace<float> withFloats_;

  Translation kind_ = Translation::m2l;
  const HarmonicTables* tables_ = nullptr;
  int fromTerms_ = 0, toTerms_ = 0;
  double logWidth_ = 0;
};

}  // namespace fmm::FMM_SIMD
