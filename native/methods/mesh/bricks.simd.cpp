// The nodes along the first axis fill the vector lanes.
#include "methods/mesh/bricks.hpp"

#include "base/simd_pack.hpp"
#include "base/task_checkpoint.hpp"

namespace fmm::FMM_SIMD {
namespace {

/// The window around one point.
template <int Parts, bool Slopes>
struct Footprint {
  using Row = Pack<Parts>;

  FMM_INLINE Footprint(const Stencil& stencil, const Brick& brick, ReadPlanes points, size_t slot) {
    const MeshWindow& window = stencil.window;
    const Vector x{points[0][slot], points[1][slot], points[2][slot]};
    double t[3];
    Row weights[3], derivatives[3];
    FMM_UNROLL for (int axis = 2; axis >= 0; --axis) {
      const double start = x.dot(stencil.axes[axis]) - window.width / 2.0, first = std::ceil(start);
      corner = corner * brick.size[axis] + (static_cast<int64_t>(first) - brick.first[axis]);
      t[axis] = 2 * (first - start) - 1;
      weights[axis] = derivatives[axis] = Row::all(0);
    }
    for (size_t power = 0; power < window.values.size(); ++power) {
      FMM_UNROLL for (int axis = 0; axis < 3; ++axis) {
        weights[axis] = weights[axis] * t[axis] + Row::at(window.values[power].data());
        if (Slopes) derivatives[axis] = derivatives[axis] * t[axis] + Row::at(window.slopes[power].data());
      }
    }
    FMM_UNROLL for (int axis = 0; axis < 3; ++axis) {
      weights[axis].storeAt(values[axis]);
      if (Slopes) derivatives[axis].storeAt(slopes[axis]);
    }
  }

  /// The place of its first node in the brick.
  size_t corner = 0;
  /// By axis and node. They are 0 beyond the window's width.
  double values[3][Row::size], slopes[3][Row::size];
};

constexpr size_t pointsPerCheckpoint = 4096;

template <int Parts, bool Dipoles>
void spread(const Stencil& stencil, const Brick brick, const Sources sources, double* nodes) {
  using Row = Pack<Parts>;
  const int width = stencil.window.width;
  for (size_t slot = 0; slot < sources.count; ++slot) {
    if ((slot + 1) % pointsPerCheckpoint == 0) checkpointInTask();
    const Footprint<Parts, Dipoles> at(stencil, brick, sources.positions, slot);
    Vector dipole{};
    for (int axis = 0; Dipoles && axis < 3; ++axis)
      dipole[axis] =
          stencil.axes[axis].dot({sources.strengths[1][slot], sources.strengths[2][slot], sources.strengths[3][slot]});
    const Row plain = Row::at(at.values[0]);
    Row alongX = plain * sources.strengths[0][slot];
    if (Dipoles) alongX += Row::at(at.slopes[0]) * dipole[0];
    for (int z = 0; z < width; ++z) {
      Row inPlane = alongX * at.values[2][z];
      if (Dipoles) inPlane += plain * (dipole[2] * at.slopes[2][z]);
      double* row = nodes + at.corner + z * brick.size[0] * brick.size[1];
      for (int y = 0; y < width; ++y, row += brick.size[0]) {
        Row sum = Row::at(row) + inPlane * at.values[1][y];
        if (Dipoles) sum += plain * (dipole[1] * at.values[2][z] * at.slopes[1][y]);
        sum.storeAt(row);
      }
    }
  }
}

template <int Parts, bool Gradient>
void interpolate(const Stencil& stencil, const Brick brick, const double* nodes, const Targets targets) {
  using Row = Pack<Parts>;
  const int width = stencil.window.width;
  const auto dot = [](const Row& row, const double* weights) FMM_INLINE_LAMBDA {
    const Row products = row * Row::at(weights);
    Vec sum = products.part[0];
    FMM_UNROLL for (int i = 1; i < Parts; ++i) sum += products.part[i];
    return sumEach<1>(&sum)[0];
  };
  for (size_t slot = 0; slot < targets.count; ++slot) {
    if ((slot + 1) % pointsPerCheckpoint == 0) checkpointInTask();
    const Footprint<Parts, Gradient> at(stencil, brick, targets.positions, slot);
    Row value = Row::all(0), byY = value, byZ = value;
    for (int z = 0; z < width; ++z) {
      Row inPlane = Row::all(0), inPlaneByY = inPlane;
      const double* row = nodes + at.corner + z * brick.size[0] * brick.size[1];
      for (int y = 0; y < width; ++y, row += brick.size[0]) {
        inPlane += Row::at(row) * at.values[1][y];
        if (Gradient) inPlaneByY += Row::at(row) * at.slopes[1][y];
      }
      value += inPlane * at.values[2][z];
      if (Gradient) byY += inPlaneByY * at.values[2][z];
      if (Gradient) byZ += inPlane * at.slopes[2][z];
    }
    targets.fields[0][slot] += dot(value, at.values[0]);
    if constexpr (Gradient) {
      const Vector slope = dot(value, at.slopes[0]) * stencil.axes[0] + dot(byY, at.values[0]) * stencil.axes[1] +
                           dot(byZ, at.values[0]) * stencil.axes[2];
      FMM_UNROLL for (int axis = 0; axis < 3; ++axis) targets.fields[1 + axis][slot] += slope[axis];
    }
  }
}

/// Calls `visit(parts, flag)` with both as constants. Rows are 8, 12 or 16 nodes long, in whole vectors.
template <class Visit>
void withRow(int width, bool flag, Visit visit) {
  const auto withLength = [&]<int Length>() {
    constexpr std::integral_constant<int, (Length + lanes - 1) / lanes> parts;
    flag ? visit(parts, std::true_type{}) : visit(parts, std::false_type{});
  };
  if (width <= 8) return withLength.template operator()<8>();
  if (width <= 12) return withLength.template operator()<12>();
  withLength.template operator()<MeshWindow::widest>();
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
void spreadFor<FMM_SIMD::thisIsa>(const Stencil& stencil, const Brick& brick, const Sources& sources, bool dipoles,
                                  double* nodes) {
  FMM_SIMD::withRow(stencil.window.width, dipoles,
                    [&](auto parts, auto flag) { FMM_SIMD::spread<parts, flag>(stencil, brick, sources, nodes); });
}

template <>
void interpolateFor<FMM_SIMD::thisIsa>(const Stencil& stencil, const Brick& brick, const double* nodes, bool gradient,
                                       const Targets& targets) {
  FMM_SIMD::withRow(stencil.window.width, gradient,
                    [&](auto parts, auto flag) { FMM_SIMD::interpolate<parts, flag>(stencil, brick, nodes, targets); });
}

}  // namespace fmm
