// P2M and L2P, with one point in each vector lane. A derivative, at either end, only
// exchanges the polynomials of one axis for their slopes.
#pragma once

#include <cmath>

#include "base/simd.hpp"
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
        tables_(6 * tableLength, Points::all(0), budget) {
    for (int axis = dim_; axis < 3; ++axis) *table(axis, false) = Points::all(1);
  }

  void p2m(const Cube& cube, int level, const Sources& sources, double* multipole) {
    setDegree(representation_.levels[level].degree);
    tensor_.reset(degree_ + 1);
    for (Range rest{0, sources.count}; rest.begin < rest.end; rest.begin += Points::size) {
      tabulate(cube, sources.positions, rest, quantities_.dipoles);
      for (int s = 0; s < quantities_.strengths(); ++s) addMoments(masked(sources.strengths[s], rest), s - 1);
    }
    tensor_.addTo(multipole, degree_);
  }

  void l2p(const Cube& cube, int level, const double* local, const Targets& targets) {
    setDegree(representation_.levels[level].degree);
    const int derivatives = quantities_.derivatives();
    for (int c = 0; c < representation_.components; ++c) {
      tensor_.load(degree_ + 1, local + c * representation_.size(level), degree_);
      for (Range rest{0, targets.count}; rest.begin < rest.end; rest.begin += Points::size) {
        tabulate(cube, targets.positions, rest, derivatives > 1);
        for (int d = 0; d < derivatives; ++d) {
          const Points sums = sumSeries(d - 1);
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

  Points* table(int axis, bool slopes) { return &tables_[(2 * axis + (slopes ? 1 : 0)) * tableLength]; }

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
    FMM_UNROLL for (int i = 0; i < Points::parts; ++i) values.part[i] =
        laneNumbers() < static_cast<double>(rest.size()) - i * lanes ? values.part[i] : 0;
    return values;
  }

  /// Tₖ₊₁ = 2x·Tₖ - Tₖ₋₁, and its derivative.
  void tabulate(const Cube& cube, ReadPlanes points, Range rest, bool withSlopes) {
    const double perHalfWidth = 2 / cube.width;
    for (int axis = 0; axis < dim_; ++axis) {
      Points x = Points::at(points[axis] + rest.begin);
      FMM_UNROLL for (Vec& part : x.part) part = cube.centre[axis].offsetOf(part) * perHalfWidth;
      x = masked(x, rest);
      const Points twice = x + x;
      Points *const t = table(axis, false), *const slope = table(axis, true);
      t[0] = Points::all(1);
      t[1] = x;
      for (int k = 1; k < degree_; ++k) t[k + 1] = twice * t[k] - t[k - 1];
      slope[1] = Points::all(perHalfWidth);
      for (int k = 1; withSlopes && k < degree_; ++k)
        slope[k + 1] = t[k] * (2 * perHalfWidth) + twice * slope[k] - slope[k - 1];
    }
  }

  /// `slopeAxis` is -1 for none.
  void addMoments(const Points& strengths, int slopeAxis) {
    const Points *const x = table(0, slopeAxis == 0), *const y = table(1, slopeAxis == 1),
                        *const z = table(2, slopeAxis == 2);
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

  Points sumSeries(int slopeAxis) {
    const Points *const x = table(0, slopeAxis == 0), *const y = table(1, slopeAxis == 1),
                        *const z = table(2, slopeAxis == 2);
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
  /// For each axis, the polynomials and their slopes at a pack of points.
  Array<Points> tables_;
  std::vector<Run> runs_;
};

}  // namespace fmm::FMM_SIMD
