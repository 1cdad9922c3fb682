#include <numbers>
#include <random>

#include "harness.hpp"
#include "methods/gauss/operators/hermite.hpp"
#include "methods/gauss/operators/transform.hpp"
#include "truth.hpp"

namespace fmm::test {
namespace {

double gaussian(Extended u) { return static_cast<double>(std::exp(-u * u / 2)); }
double chebyshev(size_t n, double x) { return std::cos(static_cast<double>(n) * std::acos(x)); }

std::vector<double> randomNumbers(size_t count) {
  std::mt19937 random(count);
  std::vector<double> numbers(count);
  for (double& number : numbers) number = std::uniform_real_distribution<>(-1, 1)(random);
  return numbers;
}

/// The largest value of `miss(s, t)` on a grid over -1 <= s, t <= 1.
template <class Miss>
double worstOf(Miss miss) {
  double worst = 0;
  for (int i = -5; i <= 5; ++i) {
    for (int j = -5; j <= 5; ++j) worst = std::max(worst, std::abs(miss(i / 5.0, j / 5.0)));
  }
  return worst;
}

double translationError(double distance, double radius, int terms) {
  const std::vector<double> matrix = hermiteToTaylor(distance, radius, terms);
  return worstOf([&](double s, double t) {
    double sum = 0;
    for (size_t i = 0; i < matrix.size(); ++i) sum += chebyshev(i % terms, s) * matrix[i] * chebyshev(i / terms, t);
    return sum - gaussian(distance + radius * (s - t));
  });
}

/// Greengard and Sun's bound for one axis of a box √2·σ wide, as (61) of Ihler's overview has it.
double classicalBound(int terms) { return 2.75 / std::sqrt(std::tgamma(terms + 1) * std::exp2(terms + 1)); }
constexpr double classicalRadius = std::numbers::sqrt2 / 2;

/// The basis function `index` at a point, or its derivative along the axis `along`.
double basisAt(ExpansionShape shape, size_t index, const Cube& cell, const Planes& points, size_t point, int along) {
  double product = 1;
  for (int axis = 0; axis < shape.dim; ++axis, index /= shape.terms) {
    const auto n = static_cast<double>(index % shape.terms);
    const double angle = std::acos(cell.centre[axis].offsetOf(points[axis][point]) * 2 / cell.width);
    product *= axis == along ? n * std::sin(n * angle) / std::sin(angle) * 2 / cell.width : std::cos(n * angle);
  }
  return product;
}

template <class Check>
void forEachShape(Check check) {
  for (int dim = 1; dim <= 3; ++dim) {
    for (const int terms : {1, 2, 5, 8, dim == 3 ? 11 : 19, dim == 3 ? 3 : 33}) check(ExpansionShape{dim, terms});
  }
}

const Test functions("Hermite functions are the Hermite polynomials times the Gaussian", [] {
  const std::vector<Extended> h = hermiteFunctions(1.5, 5);
  const std::array polynomials{1.0, 1.5, 1.25, -1.125, -5.4375};
  for (size_t n = 0; n < h.size(); ++n)
    expectAtMost(std::abs(static_cast<double>(h[n]) - polynomials[n] * gaussian(1.5)), 1e-15, "the miss");
});

const Test series("a Hermite series keeps the classical bound, and an economised translation beats it", [] {
  for (int terms = 1; terms <= 18; ++terms) {
    const double error = worstOf([&](double s, double t) {
      Extended sum = 0, power = 1;
      int n = 0;
      for (const Extended h : hermiteFunctions(4 * s, terms)) {
        sum += h * power;
        power *= classicalRadius * t / ++n;
      }
      return static_cast<double>(sum) - gaussian(4 * s - classicalRadius * t);
    });
    expectAtMost(error, classicalBound(terms), "the error of the series");
    for (int step = 0; step < 4; ++step) {
      expectAtMost(translationError(2 * classicalRadius * step, classicalRadius, terms),
                   classicalBound(terms) * std::pow(0.6, terms - 2), "the error of the translation");
    }
  }
});

const Test estimate("a translation's error is what its estimate says", [] {
  for (const double radius : {0.01, 0.7, 1.5, 2.9}) {
    for (int terms = 4; terms <= 28; terms += 6) {
      double error = 0;
      for (int step = -1; step < 3; ++step) error = std::max(error, translationError(2 * radius * step, radius, terms));
      expectAtMost(error, 4 * truncationError(radius, terms) + translationRounding(radius) + 4e-15, "the error");
      expectAtMost(truncationError(radius, terms), 5 * error + 1e-15, "the estimate");
    }
  }
});

const Test forming("a cell's moments are sums of its basis functions", [] {
  const Cube cell = cubeAt({3, -2, 5}, 0.5);
  forEachShape([&](ExpansionShape shape) {
    Scene scene({shape.dim}, cell, 150, cell, 1);
    std::vector<double> moments(shape.stride(), 7);
    cellOperators().form(shape, cell, scene.sources.view(), scene.strengths[0], {3, 146}, moments.data());
    for (size_t i = 0; i < shape.size(); ++i) {
      for (size_t j = 3; j < 146; ++j)
        moments[i] -= scene.strengths[0][j] * basisAt(shape, i, cell, scene.sources, j, -1);
      expectAtMost(std::abs(moments[i]), 1e-12, "the miss");
    }
    expect(moments[shape.size()] == 7, "nothing is written past the end");
  });
});

const Test translating("a translation multiplies the slowest axis, and makes it the fastest", [] {
  forEachShape([](ExpansionShape shape) {
    const size_t terms = shape.terms, lines = shape.size() / terms, column = ExpansionShape::padded(terms);
    const auto from = randomNumbers(2 * shape.stride()), matrices = randomNumbers(2 * terms * column);
    const std::array<Shift, 2> shifts{
        {{from.data(), matrices.data()}, {&from[shape.stride()], &matrices[terms * column]}}};
    std::vector<double> result(shape.stride(), 7);
    cellOperators().translate(shape, shifts, result.data());
    for (size_t i = 0; i < shape.size(); ++i) {
      for (const Shift shift : shifts) {
        for (size_t n = 0; n < terms; ++n)
          result[i] -= shift.matrix[n * column + i % terms] * shift.expansion[n * lines + i / terms];
      }
      expectAtMost(std::abs(result[i]), 1e-13, "the miss");
    }
    expect(result[shape.size()] == 7, "nothing is written past the end");
  });
});

const Test evaluating("a cell's series gives its value and its gradient", [] {
  const Cube cell = cubeAt({3, -2, 5}, 0.5);
  forEachShape([&](ExpansionShape shape) {
    Scene scene({shape.dim, 0, 1}, cell, 1, cell, 23);
    const auto series = randomNumbers(shape.stride());
    cellOperators().evaluate(shape, cell, scene.targets.view(), {1, 22}, series.data(), true, scene.fields.view());
    for (int field = 0; field <= shape.dim; ++field) {
      for (size_t target = 0; target < 23; ++target) {
        double sum = 0;
        for (size_t i = 0; target % 22 > 0 && i < shape.size(); ++i)
          sum += series[i] * basisAt(shape, i, cell, scene.targets, target, field - 1);
        expectAtMost(std::abs(scene.fields[field][target] - sum), field == 0 ? 1e-12 : 1e-9, "the miss");
      }
    }
  });
});

const Test sweeping("sweeps bring each cell the cells in range once, in slots that are used again", [] {
  constexpr int range = 2;
  for (int dim = 1; dim <= 3; ++dim) {
    Job job(1, 0);
    const auto places = randomNumbers(900);
    std::vector<Cell> cells;
    for (uint32_t i = 0; i < 300; ++i) {
      const auto at = [&](int axis, double width) { return axis < dim ? std::round(width * places[3 * i + axis]) : 0; };
      cells.push_back({cubeAt({at(0, 90), at(1, 4), at(2, 3)}, 1), {i, i + (i % 3 > 0)}, {i, i + (i % 4 > 0)}});
    }
    const Sweeps sweeps(job, dim, cells, range, 8);
    expectAtMost(sweeps.slots, static_cast<double>(sweeps.order.size()) / 4, "the number of slots");

    // In place of an expansion, a slot lists the cells that it sums.
    std::vector<std::vector<uint32_t>> slots(sweeps.slots), met(cells.size());
    for (const Sweeps::Step& step : sweeps.steps) {
      for (size_t i = step.begin; i < step.end; ++i) {
        const Sweeps::Node& node = sweeps.stages[step.stage][sweeps.order[i]];
        std::vector<uint32_t>& sum = step.stage > dim ? met[node.cell] : slots[node.slot];
        sum.assign(step.stage == 0, node.cell);
        for (uint32_t input = node.inputs.begin; step.stage > 0 && input < node.inputs.end; ++input)
          std::ranges::copy(slots[sweeps.stages[step.stage - 1][input].slot], std::back_inserter(sum));
      }
    }
    for (uint32_t target = 0; target < cells.size(); ++target) {
      for (uint32_t source = 0; source < cells.size(); ++source) {
        bool meets = !cells[target].targets.empty() && !cells[source].sources.empty();
        for (int axis = 0; axis < dim; ++axis)
          meets =
              meets && std::abs(cells[target].cube.centre[axis].high - cells[source].cube.centre[axis].high) <= range;
        expect(std::ranges::count(met[target], source) == meets, "a cell is met once if in range, else never");
      }
    }
  }
});

}  // namespace
}  // namespace fmm::test
