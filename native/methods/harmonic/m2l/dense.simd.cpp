#include "methods/harmonic/m2l/dense.hpp"

#include "linalg/matrix_product.hpp"
#include "methods/harmonic/operators/batch_translator.hpp"
#include "methods/harmonic/operators/turns.hpp"

namespace fmm::FMM_SIMD {
namespace {

class DenseTranslator final : public BatchTranslator<3> {
 public:
  DenseTranslator(const DenseRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : BatchTranslator(representation.tables(0).m2l.size(), budget),
        representation_(representation),
        coefficients_(representation.size(0) + lanes, budget),
        from_(DenseRepresentation::countOf(0, representation.tables(0).order), budget),
        to_(from_.size(), budget) {}

  void begin(Translation /*kind*/, int level) override { tables_ = &representation_.tables(level); }

  void add(std::span<const Transfer> transfers) override {
    enqueue(transfers, [&](Step step) { return tables_->headings[step].translation; });
  }

 private:
  void translate(size_t table, const Transfer* batch, int count) override {
    const int degree = tables_->m2l[table].degree, terms = termCount(3, degree);
    const Headings headings = headingsOf<3>(*tables_, batch);
    Batch* const c = coefficients_.data();
    const auto turn = [&](double sense) {
      scaleByDegree<3>(c, degree, Batch::all(1), Batch::at(headings.sign));
      turnAboutZ(c, degree, Batch::at(headings.cosine), Batch::at(headings.sine) * sense);
    };

    gather(batch, terms, c);
    turn(1);
    for (int part = 0; part < 2; ++part) {
      const auto forEachTerm = [&](auto visit) {
        for (int n = 0, i = 0; n <= degree; ++n) {
          for (int m = part; m <= n; ++m) visit(c[part == 0 ? cosineIndex(n, m) : sineIndex(n, m)], i++);
        }
      };
      const MatrixView matrix = representation_.matrix(table, part, degree);
      forEachTerm([&](const Batch& term, int i) { from_[i] = term; });
      multiplyMatrices(columnsAt(from_.data(), matrix.rows), matrix, columnsAt(to_.data(), matrix.cols));
      forEachTerm([&](Batch& term, int i) { term = to_[i]; });
    }
    turn(-1);
    scatter(c, terms, batch, count);
  }

  const DenseRepresentation& representation_;
  Array<Batch> coefficients_, from_, to_;
  const HarmonicTables* tables_ = nullptr;
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
std::unique_ptr<Translator> makeDenseTranslator<FMM_SIMD::thisIsa>(const DenseRepresentation& representation,
                                                                   const std::shared_ptr<Budget>& budget) {
  return std::make_unique<FMM_SIMD::DenseTranslator>(representation, budget);
}

}  // namespace fmm
