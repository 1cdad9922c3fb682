// P2M and L2P, with one point in each vector lane. A derivative, at either end, only
// exchanges the polynomials of its axes for their derivatives.
#pragma once

#include <cmath>

#include "base/simd_pack.hpp"
#include "methods/chebyshev/operators/chebyshev.hpp"
#include "methods/chebyshev/operators/tensor.hpp"

namespace fmm::FMM_SIMD {

class LeafSums {
 public:
  LeafSums(const ChebyshevRepresentation& representation, Quantities quantities, const std::shared_ptr<Budget>& budget)
      : representation_(representation),
        quantities_(quantities),
        dim_(quantities.dim),
        tensor_(dim_, budget),
        orders_(1 + std::max(quantities.highest, quantities.dipoles ? 1 : 0)),
        tables_(3 * orders_ * tableLength, Points::all(0), budget) {
    for (int axis = dim_; axis < 3; ++axis) *table(axis, 0) = Points::all(1);
    for (int i = 0; i < derivativesBelow(static_cast<int>(orders_), dim_); ++i) {
      const Derivative derivative = derivativeAt(i, dim_);
      Orders& orders = derivatives_.emplace_back();
      for (int k = 0; k < derivative.order; ++k) ++orders[derivative.axes[k]];
    }
  }

  void p2m(const Cube& cube, int level, const Sources& sources, double* multipole) {
    setDegree(representation_.levels[level].degree);
    tensor_.reset(degree_ + 1);
    for (Range rest{0, sources.count}; rest.begin < rest.end; rest.begin += Points::size) {
      tabulate(cube, sources.positions, rest, quantities_.dipoles ? 1 : 0);
      for (int s = 0; s < quantities_.strengths(); ++s) addMoments(masked(sources.strengths[s], rest), derivatives_[s]);
    }
    tensor_.addTo(multipole, degree_);
  }

  void l2p(const Cube& cube, int level, const double* local, const Targets& targets) {
    setDegree(representation_.levels[level].degree);
    const int derivatives = quantities_.derivatives();
    for (int c = 0; c < representation_.components; ++c) {
      tensor_.load(degree_ + 1, local + c * representation_.seriesSize(level), degree_);
      for (Range rest{0, targets.count}; rest.begin < rest.end; rest.begin += Points::size) {
        tabulate(cube, targets.positions, rest, quantities_.highest);
        for (int d = 0; d < derivatives; ++d) {
          const Points sums = sumSeries(derivatives_[quantities_.firstDerivative() + d]);
          double* const to = targets.fields[c * derivatives + d] + rest.begin;
          for (size_t i = 0; i < Points::parts && i * lanes < rest.size(); ++i)
            addFirst(to + i * lanes, sums.part[i], rest.size() - i * lanes);
        }
      }
    }
  }

 private:
  using Points = Pack<4>;
  static constexpr size_t tableLength = 64;

  /// The terms that differ only in their power of x.
  struct Run {
    size_t y, z, length, firstCell;
  };

  /// How often a derivative takes each axis.
  using Orders = std::array<int, 3>;

  Points* table(int axis, int order) { return &tables_[(axis * orders_ + order) * tableLength]; }

  void setDegree(int degree) {
    if (std::exchange(degree_, degree) == degree) return;
    runs_.clear();
    for (const Terms::Powers term :
         std::span(representation_.terms.powers).first(representation_.terms.countUpTo(degree))) {
      const double room = std::sqrt(degree * degree - term[1] * term[1] - term[2] * term[2]);
      if (term[0] == 0)
        runs_.push_back({term[1], term[2], static_cast<size_t>(room) + 1, Terms::cellOf(term, degree + 1)});
    }
  }

  /// Zeros past the last point.
  FMM_INLINE static Points masked(const double* plane, Range rest) {
    return masked(Points::at(plane + rest.begin), rest);
  }
  FMM_INLINE static Points masked(Points values, Range rest) {
    FMM_UNROLL for (int i = 0; i < Points::parts; ++i) {
      values.part[i] = laneNumbers() < static_cast<double>(rest.size()) - i * lanes ? values.part[i] : 0;
    }
    return values;
  }

  /// Tₖ₊₁ = 2x·Tₖ - Tₖ₋₁, and its derivatives up to `highest`.
  void tabulate(const Cube& cube, ReadPlanes points, Range rest, int highest) {
    const double perHalfWidth = 2 / cube.width;
    for (int axis = 0; axis < dim_; ++axis) {
      Points x = Points::at(points[axis] + rest.begin);
      FMM_UNROLL for (Vec& part : x.part) part = cube.centre[axis].offsetOf(part) * perHalfWidth;
      x = masked(x, rest);
      const Points twice = x + x;
      Points* const t = table(axis, 0);
      t[0] = Points::all(1);
      t[1] = x;
      for (int k = 1; k < degree_; ++k) t[k + 1] = twice * t[k] - t[k - 1];
      for (int order = 1; order <= highest; ++order) {
        Points *const lower = table(axis, order - 1), *const slope = table(axis, order);
        slope[1] = Points::all(order == 1 ? perHalfWidth : 0);
        for (int k = 1; k < degree_; ++k)
          slope[k + 1] = lower[k] * (2 * order * perHalfWidth) + twice * slope[k] - slope[k - 1];
      }
    }
  }

  void addMoments(const Points& strengths, Orders orders) {
    const Points *const x = table(0, orders[0]), *const y = table(1, orders[1]), *const z = table(2, orders[2]);
    double* const cells = tensor_.cells().data();
    for (const Run run : runs_) {
      const Points weights = strengths * y[run.y] * z[run.z];
      for (size_t first = 0; first < run.length; first += lanes) {
        Vec sums[lanes];
        FMM_UNROLL for (size_t k = 0; k < lanes; ++k) {
          sums[k] = weights.part[0] * x[first + k].part[0];
          FMM_UNROLL for (int i = 1; i < Points::parts; ++i) sums[k] += weights.part[i] * x[first + k].part[i];
        }
        addFirst(cells + run.firstCell + first, sumEach<lanes>(sums), run.length - first);
      }
    }
  }

  Points sumSeries(Orders orders) {
    const Points *const x = table(0, orders[0]), *const y = table(1, orders[1]), *const z = table(2, orders[2]);
    const double* const cells = tensor_.cells().data();
    Points total = Points::all(0);
    for (const Run run : runs_) {
      Points sums = Points::all(0);
      for (size_t k = 0; k < run.length; ++k) sums += x[k] * cells[run.firstCell + k];
      total += sums * (y[run.y] * z[run.z]);
    }
    return total;
  }

  const ChebyshevRepresentation& representation_;
  Quantities quantities_;
  int dim_, degree_ = -1;
  Tensor tensor_;
  size_t orders_;
  std::vector<Orders> derivatives_;
  /// For each axis, the polynomials and their derivatives at a pack of points.
  Array<Points> tables_;
  std::vector<Run> runs_;
};

}  // namespace fmm::FMM_SIMD
