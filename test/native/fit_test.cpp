// Each part of a fit alone, against plain loops. Then whole fits and predictions, which the sanitizers need.
#include "fit/fit.hpp"

#include "base/error.hpp"
#include "base/sampling.hpp"
#include "fit/preconditioner/preconditioner.hpp"
#include "fit/prediction.hpp"
#include "harness.hpp"
#include "instant_script.hpp"

namespace fmm::test {
namespace {

using fit::Numbers;

double thinPlate(double square) { return square > 0 ? square * std::log(square) / 2 : 0; }
double exponential(double square) { return std::exp(-4 * std::sqrt(square)); }

std::vector<double> randomNumbers(size_t count, uint64_t salt) {
  std::vector<double> numbers(count);
  for (size_t i = 0; i < count; ++i) numbers[i] = fixedUniform(i, salt);
  return numbers;
}

/// Half of them in a cluster. The last two fix the extent, so that the profile's units are the caller's.
std::vector<double> clusteredPoints(size_t count, int dim) {
  std::vector<double> points = randomNumbers(count * dim, 1);
  for (size_t i = 0; i < points.size(); ++i) points[i] = i < count / 2 * dim ? 0.3 + points[i] / 30 : 0.9 * points[i];
  std::fill_n(points.end() - 2 * ptrdiff_t{dim}, dim, 0.0);
  std::fill_n(points.end() - dim, dim, 0.9);
  return points;
}

struct Scene {
  Scene(size_t count, int dim, double (*ofSquare)(double), fit::Degrees degrees, double smoothing)
      : ofSquare(ofSquare),
        smoothing(smoothing),
        script(1, ofSquare),
        points(job, clusteredPoints(count, dim), dim, "points"),
        profile(job, script, std::array<const Cloud*, 1>{&points}),
        sites(job, profile, {points, {&this->smoothing, 1}}),
        system(job, profile, sites, points, degrees) {}

  double entry(uint32_t i, uint32_t j) const {
    return ofSquare((sites.tree.points[i] - sites.tree.points[j]).square()) + (i == j ? smoothing : 0);
  }
  Numbers times(fit::ReadNumbers weights) {
    return fit::tabulated(job, sites.size(), [&](uint32_t i) {
      double sum = 0;
      for (uint32_t j = 0; j < sites.size(); ++j) sum += entry(i, j) * weights[j];
      return sum;
    });
  }

  double (*ofSquare)(double);
  double smoothing;
  Job job{0, 0};
  Job::Lead lead{job, Job::Lead::atOnce};
  InstantScript script;
  Cloud points;
  fit::Profile profile;
  fit::Sites sites;
  fit::System system;
};

const Test cholesky("Cholesky solves for one vector and for a strip, and refuses an indefinite matrix", [] {
  Job job(0, 0);
  const Job::Lead lead(job, Job::Lead::atOnce);
  constexpr size_t height = Cholesky::stripRows;
  for (const size_t size : {1, 15, 16, 17, 70}) {
    // With min(i, j) + 1, the factor is all ones.
    double shift = 0;
    const auto fill = [&](size_t first, size_t rows, double* strip) {
      for (size_t j = 0; j < first + rows; ++j) {
        for (size_t i = 0; i < rows; ++i)
          strip[j * height + i] = static_cast<double>(std::min(first + i, j)) + (first + i + 1 == size ? 1 - shift : 1);
      }
    };
    Cholesky factor(job, size);
    expect(factor.factor(fill, size % 2 ? Cholesky::all : Cholesky::one), "a factor");
    const std::vector<double> x = randomNumbers(size, 2);
    std::vector<double> b(factor.paddedSize()), strip(b.size() * height);
    for (size_t i = 0; i < size; ++i) {
      for (size_t j = 0; j < size; ++j) b[i] += static_cast<double>(std::min(i, j) + 1) * x[j];
      for (size_t row = 0; row < height; ++row) strip[i * height + row] = static_cast<double>((i + 1) * row);
    }
    factor.solve(b);
    factor.solveLower(strip.data());
    for (size_t i = 0; i < size; ++i) {
      expectAtMost(std::abs(b[i] - x[i]), 1e-11, "the error of the solution");
      for (size_t row = 0; row < height; ++row)
        expect(strip[i * height + row] == static_cast<double>(row), "the strip");
    }
    shift = 2;
    expect(!factor.factor(fill, Cholesky::all), "no factor");
  }
});

const Test neighbours("the neighbours of a site are the nearest among those born before it", [] {
  for (int dim = 1; dim <= 3; ++dim) {
    const Scene scene(1200, dim, exponential, {-1, -1}, 0);
    const fit::PointTree& tree = scene.sites.tree;
    constexpr size_t count = 20;
    fit::NeighbourSearch search(tree, count);
    for (uint32_t slot = 0; slot < tree.size(); slot += 3) {
      std::vector<fit::NeighbourSearch::Neighbour> earlier;
      for (uint32_t other = 0; other < tree.size(); ++other) {
        if (tree.births[other].isBefore(tree.births[slot]))
          earlier.push_back({(tree.points[other] - tree.points[slot]).square(), other});
      }
      if (earlier.size() < count) continue;
      const auto nearest = search.nearest(slot, tree.births[slot]);
      std::vector found(nearest.begin(), nearest.end());
      std::sort(earlier.begin(), earlier.end());
      std::sort(found.begin(), found.end());
      for (size_t i = 0; i < count; ++i) expect(found[i].slot == earlier[i].slot, "the same neighbour");
    }
  }
});

const Test stencils("a stencil is orthogonal to the polynomials, and has the variance that it states", [] {
  for (const double smoothing : {0.0, 1e-3}) {
    const Scene scene(500, 2, thinPlate, {1, 1}, smoothing);
    const fit::PointTree& tree = scene.sites.tree;
    std::vector<fit::RowRequest> requests;
    for (uint32_t slot = 0; requests.size() < 21; ++slot) {
      if (scene.system.endOfFirst(250).isBefore(tree.births[slot]))
        requests.push_back({slot, tree.births[slot], false});
    }
    const fit::RowBlock block(scene.system, scene.sites.noise, {30, 1}, requests);
    expect(block.rows.size() == requests.size(), "a row for each");
    for (size_t row = 0; row < block.rows.size(); ++row) {
      double variance = 0, sum = 0;
      Vector moment{};
      for (size_t a = row * block.width; a < (row + 1) * block.width; ++a) {
        sum += block.coefficients[a];
        moment = moment + block.coefficients[a] * tree.points[block.slots[block.columns[a]]];
        for (size_t b = row * block.width; b < (row + 1) * block.width; ++b) {
          variance += block.coefficients[a] * block.coefficients[b] *
                      scene.entry(block.slots[block.columns[a]], block.slots[block.columns[b]]);
        }
      }
      expectAtMost(std::abs(sum) + moment.length(), 1e-13, "the moments");
      expectAtMost(std::abs(block.rows[row].variance / variance - 1), 1e-8, "the error of the variance");
    }
  }
});

const Test preconditioner("the preconditioner is symmetric, keeps the constraints, and nearly inverts the matrix", [] {
  for (const double smoothing : {0.0, 0.01}) {
    Scene scene(900, 2, thinPlate, {1, 2}, smoothing);
    Job& job = scene.job;
    fit::Preconditioner inverse(scene.system, scene.sites.noise, {{40, 1}, 200}, {});
    inverse.tolerate(0);
    const std::vector<double> x = randomNumbers(900, 3), y = randomNumbers(900, 4);
    const Numbers weights = inverse.apply(x);
    const double energy = fit::dot(job, x, weights), length = std::sqrt(fit::dot(job, weights, weights));
    expectAtMost(std::abs(fit::dot(job, y, weights) - fit::dot(job, x, inverse.apply(y))), 1e-9 * energy,
                 "the asymmetry");
    for (const Numbers& polynomial : scene.system.basis)
      expectAtMost(std::abs(fit::dot(job, polynomial, weights)), 1e-12 * length, "a moment");
    expectAtMost(std::abs(std::log(fit::dot(job, weights, scene.times(weights)) / energy)), 0.7,
                 "the log of xMAMx / xMx");
  }
});

/// Fits 1,800 points, of which some coincide, and returns the largest miss of an equation.
double fitAndPredict(int dim, size_t maxMemory) {
  constexpr size_t count = 1800;
  constexpr double smoothing = 0.01;
  Job job(0, maxMemory);
  const Job::Lead lead(job, Job::Lead::atOnce);
  InstantScript script(1, exponential);
  std::vector<double> numbers = clusteredPoints(count, dim), weights(count);
  std::copy_n(numbers.begin(), 10 * dim, numbers.begin() + 10 * ptrdiff_t{dim});
  const Cloud points(job, numbers, dim, "points"),
      targets(job, std::span(numbers).last(4 * size_t(dim)), dim, "targets");
  const GivenStrengths values(job, randomNumbers(count, 5), "values");
  const fit::Fitted fitted = fit::fitModel(job, script, {points, values, {&smoothing, 1}, {-1, 1}, 1e-6, ""}, weights);
  expect(fitted.iterations > 0 && fitted.iterations < 60, "a few iterations");

  std::vector<double> predicted(targets.size()), gradient(targets.values.size()), deviation(targets.size());
  fit::predict(job, script, {{points, {&smoothing, 1}}, weights, fitted.trend, fitted.accuracy}, targets,
               {predicted, gradient, deviation});
  double miss = 0;
  for (size_t i = 0; i < targets.size(); ++i) {
    const size_t point = count - targets.size() + i;
    miss = std::max(miss, std::abs(predicted[i] + smoothing * weights[point] - values.values[point]));
    expect(deviation[i] > 0 && deviation[i] < 1.05 * std::sqrt(smoothing), "a deviation below the noise's");
  }
  return miss;
}

const Test whole("a whole fit meets its equations, or runs out of memory cleanly", [] {
  for (int dim = 1; dim <= 3; ++dim) expectAtMost(fitAndPredict(dim, 0), 1e-5, "the residual");
  for (const size_t maxMemory : {400'000, 1'500'000}) {
    try {
      fitAndPredict(2, maxMemory);
      expect(false, "too little memory");
    } catch (const Error& error) {
      expect(error.failure == Failure::memoryLimit, "the memory limit");
    }
  }
});

}  // namespace
}  // namespace fmm::test
