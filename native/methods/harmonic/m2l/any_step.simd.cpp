#include "methods/harmonic/m2l/any_step.hpp"

#include "base/dimension.hpp"
#include "base/simd_math.hpp"
#include "methods/harmonic/operators/point_and_shoot.hpp"
#include "methods/harmonic/operators/turns.hpp"

namespace fmm::FMM_SIMD {
namespace {

template <int Dim>
class AnyStepTranslator final : public BatchTranslator<Dim> {
 public:
  AnyStepTranslator(const AnyStepRepresentation& representation, int order, const std::shared_ptr<Budget>& budget)
      : BatchTranslator<Dim>(order + 1, budget),
        representation_(representation),
        coefficients_(paddedCount(Dim, order) + lanes, budget),
        turned_(Dim == 3 ? termCount(Dim, order) : 0, budget),
        arithmetic_(order, budget) {}

  void begin(Translation /*kind*/, int level) override { level_ = level; }

  void add(std::span<const Transfer> transfers) override {
    const auto& degrees = representation_.degrees(level_);
    this->enqueue(transfers, [&](Step step) { return degrees[lengthClassOf(step.squaredLength())]; });
  }

 private:
  /// The steps of a batch.
  struct Steps {
    explicit Steps(const Transfer* batch) {
      double along[3][Batch::size];
      for (int lane = 0; lane < Batch::size; ++lane) {
        FMM_UNROLL for (int axis = 0; axis < 3; ++axis) along[axis][lane] = batch[lane].step[axis];
      }
      FMM_UNROLL for (ptrdiff_t i = 0; i < Batch::parts; ++i) {
        const Vec x = load(along[0] + i * lanes), y = load(along[1] + i * lanes), z = load(along[2] + i * lanes);
        const Vec flatSquare = x * x + y * y, square = flatSquare + z * z;
        const Vec inverse = perLength.part[i] = inverseRoot<Precision::full>(square);
        const Vec perFlat = inverseRoot<Precision::full>(flatSquare > 0 ? flatSquare : 1);
        if (Dim < 3) logLength.part[i] = halfLog<Precision::full>(square, 0);
        cosine.part[i] = flatSquare > 0 ? y * perFlat : 1;
        sine.part[i] = -x * perFlat;
        store(headings.cosine + i * lanes, (Dim == 3 ? -z : x) * inverse);
        store(headings.sine + i * lanes, (Dim == 3 ? flatSquare * perFlat : y) * inverse);
        store(headings.sign + i * lanes, (Dim == 1 ? x : Vec{}) < 0 ? broadcast(-1) : broadcast(1));
      }
    }

    Batch perLength, logLength;
    /// In 3-D, the turn about the z axis that brings a step into the plane x = 0.
    Batch cosine, sine;
    /// In 3-D, after that turn and the quarter turn.
    Headings headings;
  };

  void translate(size_t table, const Transfer* batch, int count) override {
    const TranslationTable& translation = representation_.unitStep(table);
    const int degree = translation.degree, terms = termCount(Dim, degree);
    const Steps steps(batch);
    Batch* const c = coefficients_.data();
    gather(batch, terms, c);
    scaleByDegree<Dim>(c, degree, Batch::all(1), steps.perLength);
    if constexpr (Dim == 3) {
      turnAboutZ(c, degree, steps.cosine, steps.sine);
      turnAQuarter(representation_.quarterTurn().forth, degree, c, turned_.data());
      arithmetic_.translate(translation, steps.headings, true, turned_.data());
      turnAQuarter(representation_.quarterTurn().back, degree, turned_.data(), c);
      turnAboutZ(c, degree, steps.cosine, steps.sine * -1);
    } else {
      const Batch totalCharge = c[0];
      arithmetic_.translate(translation, steps.headings, true, c);
      c[0] += totalCharge * (steps.logLength + Batch::all(representation_.logWidth(level_)));
    }
    scaleByDegree<Dim>(c, degree, Dim == 3 ? steps.perLength : Batch::all(1), steps.perLength);
    scatter(c, terms, batch, count);
  }

  const AnyStepRepresentation& representation_;
  Array<Batch> coefficients_, turned_;
  PointAndShoot<Dim> arithmetic_;
  int level_ = 0;
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
std::unique_ptr<Translator> makeAnyStepTranslator<FMM_SIMD::thisIsa>(const AnyStepRepresentation& representation,
                                                                     const std::shared_ptr<Budget>& budget) {
  const HarmonicTruncation& truncation = representation.tables(0);
  return withDimension(truncation.dim, [&](auto dim) -> std::unique_ptr<Translator> {
    return std::make_unique<FMM_SIMD::AnyStepTranslator<dim>>(representation, truncation.order, budget);
  });
}

}  // namespace fmm
