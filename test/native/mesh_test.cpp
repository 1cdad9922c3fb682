// Each step of the particle-mesh method alone.
#include "base/sampling.hpp"
#include "harness.hpp"
#include "linalg/fft_lengths.hpp"
#include "methods/mesh/bricks.hpp"
#include "methods/mesh/convolution.hpp"
#include "methods/mesh/rules.hpp"
#include "truth.hpp"

namespace fmm::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;

const Test lengths("mesh: a transform's length has no prime factor above 5", [] {
  for (const auto& [least, length] :
       {std::pair<size_t, size_t>{0, 1}, {7, 8}, {13, 15}, {49, 50}, {82, 90}, {101, 108}})
    expect(fftLengthFrom(least) == length, "the length from " + std::to_string(least));
});

const Test longCell("mesh: one that is too long for its waves is never chosen", [] {
  const std::array<double, 9> vectors{1e-4, 0, 0, 0, 1e-4, 0, 0, 0, 1};
  const MeshChoice choice = chooseMesh(laplaceIn(3), Lattice(3, vectors), 0, 3e-5, 1e-6);
  expect(std::isinf(costOfMesh(choice, {2e6, 2e6, true}, {3})), "its cost is infinite");
});

/// A factor that is the same for opposite waves, and has no other symmetry.
double factorOf(const MeshShape& shape, std::array<size_t, 3> wave) {
  double phase = 0;
  for (size_t axis = 0; axis < 3; ++axis)
    phase += turn * static_cast<double>((axis + 1) * wave[axis]) / static_cast<double>(shape.size[axis]);
  return 2 * std::cos(phase);
}

// That factor is the transform of two points, so the convolution adds the nodes at ±(1, 2, 3).
const Test convolution("mesh: a convolution equals its direct sum, for every radix", [] {
  for (const MeshShape shape : {MeshShape{{4, 5, 6}}, {{30, 9, 25}}, {{16, 18, 8}}, {{5, 40, 27}}}) {
    Job job(0, 0);
    const auto [nx, ny, nz] = shape.size;
    const auto forEach = [&](size_t planes, auto visit) {
      for (size_t i = 0; i < shape.size[0] * shape.size[1] * planes; ++i)
        visit(i % shape.size[0], i / shape.size[0] % shape.size[1], i / shape.size[0] / shape.size[1]);
    };
    const auto placeOf = [&](size_t x, size_t y, size_t z) {
      return z % shape.size[2] * shape.planeSize() + y % shape.size[1] * shape.padded(0) + x % shape.size[0];
    };
    std::vector<double> factors(shape.halfSpectrum() * nx * shape.padded(1)), nodes(shape.storage());
    forEach(shape.halfSpectrum(), [&](size_t a, size_t b, size_t c) {
      factors[(c * shape.size[0] + a) * shape.padded(1) + b] = factorOf(shape, {a, b, c});
    });
    forEach(nz, [&](size_t x, size_t y, size_t z) { nodes[placeOf(x, y, z)] = fixedUniform(placeOf(x, y, z), 1); });
    const std::vector<double> given = nodes;
    withActiveIsa([&]<Isa isa>() { convolveFor<isa>(job, shape, factors.data(), nodes.data()); });
    const auto count = static_cast<double>(nx * ny * nz);
    forEach(nz, [&](size_t x, size_t y, size_t z) {
      const double exact = given[placeOf(x + 1, y + 2, z + 3)] +
                           given[placeOf(x + shape.size[0] - 1, y + shape.size[1] - 2, z + shape.size[2] - 3)];
      expectAtMost(std::abs(nodes[placeOf(x, y, z)] / count - exact), 2e-14, "the error of a node");
    });
  }
});

/// A wave on the nodes of a skewed mesh around the origin, and points among them.
struct WaveOnNodes : Scene {
  WaveOnNodes(int width, Quantities quantities)
      : Scene(quantities, cubeAt({0, 0, 0}, 1), 9, cubeAt({0, 0, 0}, 1), 9),
        stencil{{Vector{3, 0, 0}, {1, 4, 0}, {-1, 1, 2}}, MeshWindow(width)} {
    for (size_t axis = 0; axis < 3; ++axis) {
      k = k + angles[axis] * stencil.axes[axis];
      damping *= stencil.window.transform(angles[axis]);
    }
    for (size_t i = 0; i < brick.nodes(); ++i) {
      const std::array<size_t, 3> node{i % side, i / side % side, i / side / side};
      double phase = 1;
      for (size_t axis = 0; axis < 3; ++axis)
        phase += angles[axis] * static_cast<double>(static_cast<int64_t>(node[axis]) + brick.first[axis]);
      wave[i] = std::cos(phase);
    }
  }

  double phaseAt(const Planes& points, size_t i) const { return 1 + k.dot({points[0][i], points[1][i], points[2][i]}); }

  static constexpr size_t side = 26;
  Brick brick{{-13, -13, -13}, {side, side, side}};
  Stencil stencil;
  Vector angles{0.9, -0.4, 0.2}, k{};
  double damping = 1;
  std::vector<double> wave = std::vector<double>(brick.nodes() + Brick::overrun);
};

constexpr std::pair<int, double> widthsAndLimits[] = {{4, 3e-2}, {7, 1e-4}, {8, 1e-5}, {11, 2e-8}, {16, 2e-12}};

const Test interpolation("mesh: interpolation damps a wave by the window's transform", [] {
  for (const auto& [width, limit] : widthsAndLimits) {
    WaveOnNodes scene(width, {3, 0, 1});
    withActiveIsa([&]<Isa isa>() {
      interpolateFor<isa>(scene.stencil, scene.brick, scene.wave.data(), true, scene.targetRun());
    });
    for (size_t i = 0; i < scene.targets.points(); ++i) {
      const double phase = scene.phaseAt(scene.targets, i);
      expectAtMost(std::abs(scene.fields[0][i] - scene.damping * std::cos(phase)), limit / 10, "the error of a value");
      for (size_t axis = 0; axis < 3; ++axis)
        expectAtMost(std::abs(scene.fields[1 + axis][i] + scene.damping * scene.k[axis] * std::sin(phase)), 4 * limit,
                     "the error of a slope");
    }
  }
});

const Test spreading("mesh: spread charges and dipoles have the damped amplitude of the sources", [] {
  for (const auto& [width, limit] : widthsAndLimits) {
    WaveOnNodes scene(width, {3, 0, 0, true});
    std::vector<double> nodes(scene.wave.size());
    withActiveIsa(
        [&]<Isa isa>() { spreadFor<isa>(scene.stencil, scene.brick, scene.sourceRun(), true, nodes.data()); });
    double found = 0, exact = 0;
    for (size_t i = 0; i < nodes.size(); ++i) found += nodes[i] * scene.wave[i];
    for (size_t j = 0; j < scene.sources.points(); ++j) {
      const Vector dipole{scene.strengths[1][j], scene.strengths[2][j], scene.strengths[3][j]};
      const double phase = scene.phaseAt(scene.sources, j);
      exact += scene.strengths[0][j] * std::cos(phase) - dipole.dot(scene.k) * std::sin(phase);
    }
    expectAtMost(std::abs(found - scene.damping * exact), 10 * limit, "the error of the amplitude");
  }
});

}  // namespace
}  // namespace fmm::test
