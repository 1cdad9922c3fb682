// Moves expansions up, down and across by the tables of operators.hpp.
#pragma once

#include "expansions/harmonic.hpp"
#include "expansions/point_and_shoot.hpp"

namespace fmm::FMM_SIMD {

template <int Dim>
class Translator final : public BatchMover<Dim> {
 public:
  Translator(const HarmonicRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : BatchMover<Dim>(representation.operators(0).across.size(), budget),
        representation_(representation),
        coefficients_(paddedCount(Dim, representation.operators(0).order) + lanes, budget),
        arithmetic_(representation.operators(0).order, budget) {}

  void begin(Move move, int level) override {
    move_ = move;
    const int fromLevel = move == Move::up ? level + 1 : move == Move::down ? level - 1 : level;
    operators_ = &representation_.operators(std::min(level, fromLevel));
    fromTerms_ = termCount(Dim, representation_.operators(fromLevel).order);
    toTerms_ = termCount(Dim, representation_.operators(level).order);
    logWidth_ = Dim < 3 && move == Move::across ? representation_.logWidth(level) : 0;
  }

  void add(std::span<const Transfer> transfers) override {
    const ByOffset<Heading>& headings = operators_->headings;
    this->enqueue(transfers, [&](Offset offset) { return headings[offset].translation; });
  }

 private:
  void translate(size_t table, const Transfer* batch, int count) override {
    const Translation& translation = move_ == Move::across ? operators_->across[table]
                                     : move_ == Move::up   ? operators_->up
                                                           : operators_->down;
    const Headings headings = headingsOf<Dim>(*operators_, batch);
    // A child's order can be below its parent's.
    const int terms = termCount(Dim, translation.degree);
    const int fromTerms = std::min(terms, fromTerms_), toTerms = std::min(terms, toTerms_);
    Batch* const c = coefficients_.data();
    gather(batch, fromTerms, c);
    for (int j = fromTerms; j < terms; ++j) c[j] = Batch::all(0);
    const Batch totalCharge = c[0];
    arithmetic_.translate(translation, headings, move_ == Move::across, c);
    if (Dim < 3) c[0] += totalCharge * logWidth_;
    scatter(c, toTerms, batch, count);
  }

  const HarmonicRepresentation& representation_;
  Array<Batch> coefficients_;
  PointAndShoot<Dim> arithmetic_;

  Move move_ = Move::across;
  const Operators* operators_ = nullptr;
  int fromTerms_ = 0, toTerms_ = 0;
  double logWidth_ = 0;
};

}  // namespace fmm::FMM_SIMD
