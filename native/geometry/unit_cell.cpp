#include "geometry/unit_cell.hpp"

#include <mutex>

#include "base/dimension.hpp"
#include "base/error.hpp"
#include "geometry/twins.hpp"

namespace fmm {
namespace {

/// The bounds of some points along the axes of the frame.
template <int Dim>
Bounds boundsOf(std::span<const double> numbers, const Lattice& lattice) {
  Bounds bounds = Bounds::none();
  for (size_t i = 0; i < numbers.size(); i += Dim) {
    for (int axis = 0; axis < Dim; ++axis) {
      double along = 0;
      for (int k = 0; k < Dim; ++k) along += numbers[i + k] * lattice.frame[axis][k];
      bounds.low[axis] = std::min(bounds.low[axis], along);
      bounds.high[axis] = std::max(bounds.high[axis], along);
    }
  }
  return bounds;
}

bool liesAlongAnAxis(Vector direction) { return std::ranges::count(direction, 0.0) >= 2; }

Bounds boundsInFrame(Job& job, const Lattice& lattice, std::span<Cloud* const> clouds) {
  Bounds bounds = Bounds::none();
  std::mutex merging;
  for (const Cloud* cloud : clouds) {
    // Each cloud knows its bounds along the coordinate axes.
    if (std::ranges::all_of(lattice.frame, liesAlongAnAxis)) {
      const Vector low = lattice.inFrame(Vector::at(cloud->bounds.low.data(), lattice.dim)),
                   high = lattice.inFrame(Vector::at(cloud->bounds.high.data(), lattice.dim));
      bounds.include({low, low});
      bounds.include({high, high});
      continue;
    }
    job.forEachBlock(cloud->size(), pointsPerTask, [&](Range block) {
      const auto numbers =
          std::span(cloud->values).subspan(size_t{block.begin} * lattice.dim, size_t{block.size()} * lattice.dim);
      const Bounds own = withDimension(lattice.dim, [&](auto dim) { return boundsOf<dim>(numbers, lattice); });
      const std::lock_guard lock(merging);
      bounds.include(own);
    });
  }
  return bounds;
}

void requireInRange(const Lattice& lattice, const Bounds& bounds) {
  for (int axis = 0; axis < lattice.dim; ++axis) {
    const double span =
        axis < lattice.rank ? std::max(-bounds.low[axis], bounds.high[axis]) : bounds.high[axis] - bounds.low[axis];
    if (span <= Lattice::widestRatio * lattice.shortest) continue;
    throw Error(
        Failure::outOfRange,
        std::string("Expected the points to lie within 1e12 times the shortest side of the periodic cell from ") +
            (axis < lattice.rank ? "the origin." : "each other."));
  }
}

/// Babai's nearest planes. `middle` is that of the brick, in its own sides.
template <int Dim>
void wrap(std::span<double> numbers, const Lattice lattice, const Vector middle) {
  // Adding this and taking it off again rounds to a whole number, without a call.
  constexpr double shift = 0x1.8p52;
  for (int i = lattice.rank - 1; i >= 0; --i) {
    const Vector perHeight = lattice.frame[i] / lattice.heights[i], vector = lattice.vectors[i];
    for (size_t first = 0; first < numbers.size(); first += Dim) {
      double* const x = &numbers[first];
      double along = -middle[i];
      for (int k = 0; k < Dim; ++k) along += x[k] * perHeight[k];
      const double turns = (along + shift) - shift;
      // Up to two turns, the product is exact as it is.
      const bool few = std::abs(turns) <= 2;
      for (int k = 0; k < Dim; ++k) x[k] = few ? x[k] - turns * vector[k] : std::fma(-turns, vector[k], x[k]);
    }
  }
}

}  // namespace

UnitCell wrapIntoCell(Job& job, const Lattice& lattice, std::span<Cloud* const> clouds) {
  const Bounds given = boundsInFrame(job, lattice, clouds);
  requireInRange(lattice, given);
  const auto cellAround = [&](const Bounds& bounds) {
    return UnitCell{lattice, Vector::at(bounds.high.data(), lattice.dim) - Vector::at(bounds.low.data(), lattice.dim)};
  };

  // Points that lie within one cell stay together.
  Vector middle{};
  bool isInPlace = true;
  for (int i = 0; i < lattice.rank; ++i) {
    const double low = given.low[i] / lattice.heights[i], high = given.high[i] / lattice.heights[i];
    const bool fits = high - low < 1 - 1e-12;
    if (fits) middle[i] = std::fmod((low + high) / 2, 1.0);
    isInPlace = isInPlace && fits && std::abs(low + high) < 2;
  }
  if (isInPlace) return cellAround(given);

  joinTwins(job, lattice, given, clouds);
  for (Cloud* cloud : clouds) {
    cloud->change(job, [&](std::span<double> numbers) {
      withDimension(lattice.dim, [&](auto dim) { wrap<dim>(numbers, lattice, middle); });
    });
  }

  return cellAround(boundsInFrame(job, lattice, clouds));
}

}  // namespace fmm
