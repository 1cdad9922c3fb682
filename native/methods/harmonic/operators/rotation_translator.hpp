// M2M, M2L and L2L by the tables of tables.hpp.
#pragma once

#include "methods/harmonic/operators/harmonic.hpp"
#include "methods/harmonic/operators/point_and_shoot.hpp"

namespace fmm::FMM_SIMD {

template <int Dim>
class RotationTranslator final : public BatchTranslator<Dim> {
 public:
  RotationTranslator(const HarmonicRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : BatchTranslator<Dim>(representation.tables(0).m2l.size(), budget),
        representation_(representation),
        coefficients_(paddedCount(Dim, representation.tables(0).order) + lanes, budget),
        arithmetic_(representation.tables(0).order, budget) {}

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
  void translate(size_t table, const Transfer* batch, int count) override {
    const TranslationTable& translation = kind_ == Translation::m2l   ? tables_->m2l[table]
                                          : kind_ == Translation::m2m ? tables_->m2m
                                                                      : tables_->l2l;
    const Headings headings = headingsOf<Dim>(*tables_, batch);
    // A child's order can be below its parent's.
    const int terms = termCount(Dim, translation.degree);
    const int fromTerms = std::min(terms, fromTerms_), toTerms = std::min(terms, toTerms_);
    Batch* const c = coefficients_.data();
    gather(batch, fromTerms, c);
    for (int j = fromTerms; j < terms; ++j) c[j] = Batch::all(0);
    const Batch totalCharge = c[0];
    arithmetic_.translate(translation, headings, kind_ == Translation::m2l, c);
    if (Dim < 3) c[0] += totalCharge * logWidth_;
    scatter(c, toTerms, batch, count);
  }

  const HarmonicRepresentation& representation_;
  Array<Batch> coefficients_;
  PointAndShoot<Dim> arithmetic_;

  Translation kind_ = Translation::m2l;
  const HarmonicTables* tables_ = nullptr;
  int fromTerms_ = 0, toTerms_ = 0;
  double logWidth_ = 0;
};

}  // namespace fmm::FMM_SIMD
