#include "methods/gauss/logarithm/operators.hpp"

#include "base/dimension.hpp"
#include "base/simd_math.hpp"

namespace fmm::FMM_SIMD {
namespace {

using namespace log_gauss;

constexpr double logOfZero = -infinity;

/// Leaves or vectors of targets between checkpoints.
constexpr size_t stretch = 64;

template <Precision P = Precision::full>
FMM_INLINE Vec exponential(Vec x) {
  return exp2<P>(x * std::numbers::log2e);
}

FMM_INLINE Vec larger(Vec a, Vec b) { return a > b ? a : b; }
FMM_INLINE double total(Vec value) { return sumEach<1>(&value)[0]; }

FMM_INLINE double largest(Vec value) {
  double result = value[0];
  for (int lane = 1; lane < lanes; ++lane) result = std::max(result, value[lane]);
  return result;
}

template <int Dim>
FMM_INLINE Vec exponents(const Metric& metric, const Leaf& leaf, size_t first, const Point& x) {
  Vec square{};
  FMM_UNROLL for (int axis = 0; axis < Dim; ++axis) {
    const Vec offset = (load(&leaf.position[axis][first]) - x[axis]) * metric.scale[axis];
    square += offset * offset;
  }
  return load(&leaf.logWeight[first]) - 0.5 * square;
}

template <int Dim>
double logSum(const Metric& metric, const Leaf& leaf, const Point& x) {
  Vec logs[leafSize / lanes], peaks = broadcast(logOfZero), sum{};
  for (size_t i = 0; i < std::size(logs); ++i)
    peaks = larger(peaks, logs[i] = exponents<Dim>(metric, leaf, i * lanes, x));
  const double peak = largest(peaks);
  if (peak == logOfZero) return peak;
  for (const Vec& log : logs) sum += exponential(log - peak);
  return peak + std::log(total(sum));
}

template <int Dim, Precision P>
void addDirectly(const Metric& metric, const Leaf& leaf, std::span<Target> targets) {
  for (Target& target : targets) {
    Vec sum{};
    FMM_UNROLL for (size_t i = 0; i < leafSize; i += lanes) {
      sum += exponential<P>(exponents<Dim>(metric, leaf, i, target.position) - target.floor);
    }
    target.sum += total(sum);
  }
}

/// The powers of each coordinate, of a point in each lane.
template <int Dim>
struct Powers {
  /// Sets those of one axis to the products of `step(k)` for k = 1, 2, …
  template <class Step>
  FMM_INLINE void fill(int axis, int degree, Step step) {
    byAxis[axis][0] = broadcast(1);
    for (int k = 1; k <= degree; ++k) byAxis[axis][k] = byAxis[axis][k - 1] * step(k);
  }

  /// Calls `row(factor, length)` for each row of monomials, which are factor·byAxis[0][i] for i < length.
  template <class Row>
  FMM_INLINE void forEachRow(int degree, Row row) const {
    for (int k = 0; k <= (Dim > 2 ? degree : 0); ++k) {
      for (int j = 0; j <= (Dim > 1 ? degree - k : 0); ++j) {
        Vec factor = byAxis[std::min(1, Dim - 1)][j];
        if constexpr (Dim > 2) factor *= byAxis[2][k];
        row(factor, degree - k - j + 1);
      }
    }
  }

  Vec byAxis[Dim][maxDegree + 1];
};

/// Leaves in the scratch the moments Σ w·exp(d·v − |v|²/2)·(r·v)^α/α!, times the fit's factors, with r the targets'
/// radii. They are in units of the exponential of what it returns.
template <int Dim>
double formMoments(Job& job, const Metric& metric, const Series& series, std::span<const Leaf> leaves) {
  Vec offsets[Dim];
  const auto logFactors = [&](const Leaf& leaf, size_t first) FMM_INLINE_LAMBDA {
    Vec tilt{};
    FMM_UNROLL for (int axis = 0; axis < Dim; ++axis) {
      const double distance = (series.targetCentre[axis] - series.sourceCentre[axis]) * metric.scale[axis];
      offsets[axis] = (load(&leaf.position[axis][first]) - series.sourceCentre[axis]) * metric.scale[axis];
      tilt += offsets[axis] * (distance - 0.5 * offsets[axis]);
    }
    return load(&leaf.logWeight[first]) + tilt;
  };
  Vec peaks = broadcast(logOfZero);
  for (const Leaf& leaf : leaves) {
    for (size_t i = 0; i < leafSize; i += lanes) peaks = larger(peaks, logFactors(leaf, i));
  }
  const double peak = largest(peaks);

  const int degree = series.fit.degree();
  const size_t terms = termsOf(degree, Dim);
  std::fill_n(series.scratch, terms * lanes, 0);
  Powers<Dim> powers;
  for (size_t at = 0; at < leaves.size(); ++at) {
    if (at % stretch == stretch - 1) job.checkpoint();
    for (size_t i = 0; i < leafSize; i += lanes) {
      const Vec weight = exponential(logFactors(leaves[at], i) - peak);
      for (int axis = 0; axis < Dim; ++axis) {
        const Vec scaled = offsets[axis] * series.targetRadii[axis];
        powers.fill(axis, degree, [&](int k) { return scaled * (1.0 / k); });
      }
      double* moment = series.scratch;
      powers.forEachRow(degree, [&](Vec factor, int length) FMM_INLINE_LAMBDA {
        factor *= weight;
        for (int k = 0; k < length; ++k, moment += lanes) store(moment, load(moment) + factor * powers.byAxis[0][k]);
      });
    }
  }
  size_t term = 0;
  powers.forEachRow(degree, [&](Vec, int length) {
    for (int order = degree + 1 - length; order <= degree; ++order, ++term)
      series.scratch[term] = series.fit.factors[order] * total(load(series.scratch + term * lanes));
  });
  return peak;
}

template <int Dim>
void addBySeries(Job& job, const Metric& metric, const Series& series, std::span<const Leaf> leaves,
                 std::span<Target> targets) {
  const double unit = formMoments<Dim>(job, metric, series, leaves);
  const int degree = series.fit.degree();
  const Bounds centre{series.sourceCentre, series.sourceCentre};
  Powers<Dim> powers;
  for (size_t first = 0; first < targets.size(); first += lanes) {
    if (first / lanes % stretch == stretch - 1) job.checkpoint();
    const std::span<Target> some = targets.subspan(first, std::min<size_t>(lanes, targets.size() - first));
    for (int axis = 0; axis < Dim; ++axis) {
      Vec offset{};
      for (size_t lane = 0; lane < some.size(); ++lane)
        offset[lane] = (some[lane].position[axis] - series.targetCentre[axis]) * metric.scale[axis];
      if (series.targetRadii[axis] > 0) offset /= series.targetRadii[axis];
      powers.fill(axis, degree, [&](int) { return offset; });
    }
    Vec sum{}, exponent{};
    const double* moment = series.scratch;
    powers.forEachRow(degree, [&](Vec factor, int length) FMM_INLINE_LAMBDA {
      Vec row{};
      for (int k = 0; k < length; ++k) row += *moment++ * powers.byAxis[0][k];
      sum += factor * row;
    });
    for (size_t lane = 0; lane < some.size(); ++lane)
      exponent[lane] = metric.largestExponent(some[lane].position, centre) - some[lane].floor + unit;
    sum *= exponential(exponent);
    for (size_t lane = 0; lane < some.size(); ++lane) some[lane].sum += sum[lane];
  }
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm::log_gauss {

template <>
Operators operatorsFor<FMM_SIMD::thisIsa>(int dim, double error) {
  return withDimension(dim, [&](auto known) {
    constexpr int Dim = decltype(known)::value;
    const auto addDirectly = error >= FMM_SIMD::exp2Error(Precision::low) ? FMM_SIMD::addDirectly<Dim, Precision::low>
                                                                          : FMM_SIMD::addDirectly<Dim, Precision::full>;
    return Operators{FMM_SIMD::logSum<Dim>, addDirectly, FMM_SIMD::addBySeries<Dim>};
  });
}

}  // namespace fmm::log_gauss
