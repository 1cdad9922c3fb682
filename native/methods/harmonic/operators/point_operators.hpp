// P2M, P2L, M2P and L2P, with one point in each vector lane. Dipoles and derivatives need no formulas of their
// own: the matrices D of basis.hpp differentiate the coefficients.
#pragma once

#include "methods/harmonic/operators/basis_values.hpp"
#include "methods/harmonic/operators/harmonic.hpp"

namespace fmm::FMM_SIMD {

/// Which functions are taken at the points. Regular ones form multipoles and evaluate local expansions.
enum class Functions { regular, irregular };

template <int Dim>
class PointOperators {
 public:
  PointOperators(const HarmonicRepresentation& representation, Quantities quantities,
                 const std::shared_ptr<Budget>& budget)
      : representation_(representation),
        quantities_(quantities),
        stride_(paddedCount(Dim, representation.tables(0).order + maxDegree - maxOrder)),
        series_(stride_ * (derivativesBelow(3, Dim) + 1), 0.0, budget),
        moments_(stride_ * quantities.strengths(), budget) {}

  /// Adds Σ (q + p·∇)Fⱼ(y) over the sources to each coefficient j.
  template <Functions F>
  void form(const Cube& cube, int level, const Sources& sources, double* expansion) {
    const HarmonicTables& tables = representation_.tables(level);
    if (Dim < 3 && F == Functions::irregular) logWidth_ = representation_.logOf(cube.width);
    const bool dipoles = quantities_.dipoles;
    const int terms = termCount(Dim, tables.order);
    // The slope of an irregular function has a degree more.
    const int raise = dipoles && F == Functions::irregular ? 1 : 0;
    const int padded = paddedCount(Dim, tables.order + raise);
    for (int s = 0; s < quantities_.strengths(); ++s) std::fill_n(&moments_[s * stride_], padded, Vec{});
    if (dipoles) {
      sumMoments<F, 1 + Dim>(cube, level, sources, raise);
    } else {
      sumMoments<F, 1>(cube, level, sources, raise);
    }

    for (int j = 0; j < terms; j += lanes) addFirst(expansion + j, sumEach<lanes>(&moments_[j]), terms - j);
    for (int axis = 0; dipoles && axis < Dim; ++axis) {
      for (int j = 0; j < padded; j += lanes) store(&series_[j], sumEach<lanes>(&moments_[(1 + axis) * stride_ + j]));
      for (const Slope& slope : tables.basis.slopes[axis]) {
        const double weight = slope.weight / cube.width;
        if ((F == Functions::regular ? slope.high : slope.low) >= terms) break;
        if (F == Functions::regular) expansion[slope.high] += weight * series_[slope.low];
        if (F == Functions::irregular) expansion[slope.low] -= weight * series_[slope.high];
      }
    }
  }

  /// Adds Σⱼ cⱼ·Fⱼ(x) and its derivatives to the fields of the targets.
  template <Functions F>
  void evaluate(const Cube& cube, int level, const double* expansion, const Targets& targets) {
    const HarmonicTables& tables = representation_.tables(level);
    if (Dim < 3 && F == Functions::irregular) logWidth_ = representation_.logOf(cube.width);
    const Quantities quantities = quantities_;
    const int raise = F == Functions::irregular ? quantities.highest : 0;
    const int terms = termCount(Dim, tables.order), raisedTerms = termCount(Dim, tables.order + raise);
    const double unit = Dim == 3 ? 1 / cube.width : 1;
    for (int j = 0; j < terms; ++j) series_[j] = unit * expansion[j];
    std::fill(&series_[terms], &series_[raisedTerms], 0.0);

    unrolled<derivativesBelow(3, Dim) - 1>([&](auto i) {
      constexpr Derivative derivative = derivativeAt(i + 1, Dim);
      if (derivative.order > quantities.highest) return;
      const double* from = &series_[(derivative.order == 1 ? 0 : 1 + derivative.axes[1]) * stride_];
      double* to = &series_[(i + 1) * stride_];
      std::fill_n(to, raisedTerms, 0.0);
      const double perWidth = 1 / cube.width;
      for (const Slope& slope : tables.basis.slopes[derivative.axes[0]]) {
        if (slope.high >= raisedTerms) break;
        if (F == Functions::regular) to[slope.low] += slope.weight * perWidth * from[slope.high];
        if (F == Functions::irregular) to[slope.high] -= slope.weight * perWidth * from[slope.low];
      }
    });

    if (quantities.lowest == 1 && quantities.highest == 1) return sumSeries<F, Dim>(cube, level, targets, raise);
    if (quantities.highest == 0) return sumSeries<F, 1>(cube, level, targets, raise);
    if (quantities.highest == 1) return sumSeries<F, 1 + Dim>(cube, level, targets, raise);
    sumSeries<F, derivativesBelow(3, Dim)>(cube, level, targets, raise);
  }

 private:
  /// Enough independent vectors to hide the latency of the recurrences, and few enough for the registers.
  template <int Channels>
  using Values = Pack<(Channels > 4)                                 ? 1
                      : Dim == 3 && Channels == 1 && registers == 32 ? 3
                                                                     : 2>;

  /// Calls `visit(index, weight·F(x))` for one pack of points. Lanes past the last point hold a harmless stand-in.
  template <Functions F, class V, class Visit>
  FMM_INLINE void visitPack(const Cube& cube, int level, ReadPlanes points, Range rest, int raise, const V& weight,
                            Visit visit) const {
    const HarmonicTables& tables = representation_.tables(level);
    const double perWidth = 1 / cube.width, standIn = F == Functions::regular ? 0 : 16;
    V x[Dim];
    FMM_UNROLL for (int axis = 0; axis < Dim; ++axis) {
      x[axis] = V::at(points[axis] + rest.begin);
      FMM_UNROLL for (int i = 0; i < V::parts; ++i) {
        x[axis].part[i] = isPoint(i, rest) ? cube.centre[axis].offsetOf(x[axis].part[i]) * perWidth : standIn;
      }
    }
    if constexpr (F == Functions::regular) {
      visitRegular(tables.basis, tables.order, x, weight, visit);
    } else {
      const auto& degrees = tables.degreeByDistance;
      const double eighths = std::min<double>(8 * std::sqrt(smallest(squaredNorm(x))), degrees.size() - 1);
      visitIrregular(tables.basis, degrees[static_cast<size_t>(eighths)] + raise, x, weight, logWidth_, visit);
    }
  }

  FMM_INLINE static auto isPoint(int part, Range rest) {
    return laneNumbers() < static_cast<double>(rest.size()) - part * lanes;
  }

  template <class V>
  FMM_INLINE static double smallest(const V& values) {
    Vec least = values.part[0];
    FMM_UNROLL for (int i = 1; i < V::parts; ++i) least = min(least, values.part[i]);
    return FMM_SIMD::smallest(least);
  }

  template <Functions F, int Channels>
  [[gnu::noinline]] void sumMoments(const Cube cube, int level, const Sources& sources, int raise) {
    using V = Values<Channels>;
    Vec* const moments = moments_.data();
    const size_t stride = stride_;
    for (Range rest{0, sources.count}; rest.begin < rest.end; rest.begin += V::size) {
      V strength[Channels];
      FMM_UNROLL for (int s = 0; s < Channels; ++s) {
        strength[s] = V::at(sources.strengths[s] + rest.begin);
        FMM_UNROLL for (int i = 0; i < V::parts; ++i) strength[s].part[i] = isPoint(i, rest) ? strength[s].part[i] : 0;
      }
      // A single strength rides along in the recurrence for free.
      const V weight = Channels == 1 ? strength[0] : V::all(1);
      visitPack<F>(cube, level, sources.positions, rest, raise, weight,
                   [&](int index, const V& value) FMM_INLINE_LAMBDA {
                     FMM_UNROLL for (int s = 0; s < Channels; ++s) {
                       Vec sum = moments[s * stride + index];
                       FMM_UNROLL for (int i = 0; i < V::parts; ++i) {
                         sum += Channels == 1 ? value.part[i] : value.part[i] * strength[s].part[i];
                       }
                       moments[s * stride + index] = sum;
                     }
                   });
    }
  }

  template <Functions F, int Channels>
  [[gnu::noinline]] void sumSeries(const Cube cube, int level, const Targets& targets, int raise) {
    using V = Values<Channels>;
    const size_t stride = stride_;
    const double* const series = &series_[quantities_.firstDerivative() * stride];
    // With the gradient and the Hessian alone, the last channel has no field.
    const int fields = quantities_.fields();
    for (Range rest{0, targets.count}; rest.begin < rest.end; rest.begin += V::size) {
      V sums[Channels];
      FMM_UNROLL for (int c = 0; c < Channels; ++c) sums[c] = V::all(0);
      visitPack<F>(cube, level, targets.positions, rest, raise, V::all(1),
                   [&](int index, const V& value) FMM_INLINE_LAMBDA {
                     FMM_UNROLL for (int c = 0; c < Channels; ++c) sums[c] += value * series[c * stride + index];
                   });
      FMM_UNROLL for (uint32_t i = 0; i < V::parts; ++i) {
        const uint32_t skipped = std::min(i * lanes, rest.size());
        FMM_UNROLL for (int c = 0; c < Channels; ++c) {
          if (Channels <= 1 + Dim || c < fields)
            addFirst(targets.fields[c] + rest.begin + skipped, sums[c].part[i], rest.size() - skipped);
        }
      }
    }
  }

  const HarmonicRepresentation& representation_;
  Quantities quantities_;
  size_t stride_;
  double logWidth_ = 0;
  /// One expansion for each derivative.
  Array<double> series_;
  /// For each strength and coefficient, a sum that is still spread over the lanes.
  Array<Vec> moments_;
};

}  // namespace fmm::FMM_SIMD
