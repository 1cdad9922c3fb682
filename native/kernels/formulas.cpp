// The entries of the built-in kernels, one at a time and to full accuracy.
#include <cmath>
#include <memory>

#include "kernels/kernel_matrix.hpp"

namespace fmm {
namespace {

/// `entry(target, source)` takes two slots.
template <class Entry>
KernelMatrix::Formula entryByEntry(Entry entry) {
  return [entry](const EntryBlock& block) {
    for (size_t j = 0; j < block.sources.size(); ++j) {
      for (size_t i = 0; i < block.targets.size(); ++i) block.at(i, j) = entry(block.targets[i], block.sources[j]);
    }
  };
}

double distance(std::span<const double> x, std::span<const double> y) {
  if (x.size() == 1) return std::abs(x[0] - y[0]);
  return std::hypot(x[0] - y[0], x[1] - y[1], x.size() == 3 ? x[2] - y[2] : 0);
}

/// A kernel (f(x)g(y) - g(x)f(y))/(x - y) needs these once for each point, not for each entry.
struct Factors {
  double f, g;
  /// Closer than this to the point, the numerator cancels.
  double reach;
  /// The limit at y = x.
  double diagonal;
};

constexpr size_t pointsAtOnce = 32;

/// `tabulate(x, count, factors)` handles up to `pointsAtOnce` points, and `close(x, y)` the pairs within reach.
template <class Tabulate, class Close>
KernelMatrix::Formula quotient(Job& job, const CallerPoints& targets, const CallerPoints& sources, Tabulate tabulate,
                               Close close) {
  const auto tableOf = [&](const CallerPoints& points) {
    auto table = std::make_shared<Array<Factors>>(points.size(), job.budget());
    job.progress().expectStages(1);
    job.progress().beginStage(points.size());
    job.forEachBlock(points.size(), pointsAtOnce, [&](Range block) {
      tabulate(points[block.begin].data(), block.size(), &(*table)[block.begin]);
      job.progress().advance(block.size());
    });
    return table;
  };
  const auto ofSources = tableOf(sources), ofTargets = &targets == &sources ? ofSources : tableOf(targets);
  return entryByEntry([&targets, &sources, ofSources, ofTargets, close](uint32_t target, uint32_t source) {
    const double x = targets[target][0], y = sources[source][0];
    const Factors &atX = (*ofTargets)[target], &atY = (*ofSources)[source];
    if (x == y) return atX.diagonal;
    return std::abs(x - y) < std::max(atX.reach, atY.reach) ? close(x, y) : (atX.f * atY.g - atX.g * atY.f) / (x - y);
  });
}

KernelMatrix::Formula sinc(Job& job, double a, const CallerPoints& targets, const CallerPoints& sources) {
  const auto tabulate = [a](const double* x, size_t count, Factors* factors) {
    for (size_t i = 0; i < count; ++i) {
      // The rounding error of a·x is put back, or the phase would be lost far from the origin.
      const double phase = a * x[i], lost = std::fma(a, x[i], -phase);
      const double s = std::sin(phase), c = std::cos(phase), ds = std::sin(lost), dc = std::cos(lost);
      factors[i] = {s * dc + c * ds, c * dc - s * ds, 1 / std::abs(a), a};
    }
  };
  return quotient(job, targets, sources, tabulate, [a](double x, double y) { return std::sin(a * (x - y)) / (x - y); });
}

/// Bonnet's recurrence, written so that its coefficients round little: Pₙ₊₁ = xPₙ + n/(n + 1)·(xPₙ - Pₙ₋₁).
double nextLegendre(double x, double current, double previous, double ratio) {
  return x * current + ratio * (x * current - previous);
}

/// On and near the diagonal, the kernel is taken from its other form, Σₙ (2n + 1)·Pₙ(x)·Pₙ(y)/(k + 1) over n <= k.
KernelMatrix::Formula christoffelDarboux(Job& job, int degree, const CallerPoints& targets,
                                         const CallerPoints& sources) {
  const double terms = degree + 1;
  const auto tabulate = [=](const double* given, size_t count, Factors* factors) {
    double x[pointsAtOnce]{}, previous[pointsAtOnce]{}, current[pointsAtOnce], sum[pointsAtOnce]{};
    std::copy_n(given, count, x);
    std::fill_n(current, pointsAtOnce, 1);
    for (int n = 0; n <= degree; ++n) {
      const double ratio = n / (n + 1.0), weight = 2 * n + 1;
      for (size_t i = 0; i < pointsAtOnce; ++i) {
        sum[i] += weight * current[i] * current[i];
        previous[i] = std::exchange(current[i], nextLegendre(x[i], current[i], previous[i], ratio));
      }
    }
    for (size_t i = 0; i < count; ++i) {
      // The distance over which Pₖ turns by a radian.
      const double radian = std::sqrt(std::max(std::abs(1 - x[i] * x[i]), 1 / (terms * terms))) / terms;
      factors[i] = {current[i], previous[i], radian / 16, sum[i] / terms};
    }
  };
  return quotient(job, targets, sources, tabulate, [=, &job](double x, double y) {
    job.checkpoint();
    double atX = 1, atY = 1, beforeX = 0, beforeY = 0, sum = 0;
    for (int n = 0; n <= degree; ++n) {
      sum += (2 * n + 1) * atX * atY;
      beforeX = std::exchange(atX, nextLegendre(x, atX, beforeX, n / (n + 1.0)));
      beforeY = std::exchange(atY, nextLegendre(y, atY, beforeY, n / (n + 1.0)));
    }
    return sum / terms;
  });
}

}  // namespace

KernelMatrix::Formula formulaOf(Job& job, const Kernel& kernel, const CallerPoints& targets,
                                const CallerPoints& sources) {
  if (kernel.potential == Potential::sinc) return sinc(job, kernel.parameter, targets, sources);
  if (kernel.potential == Potential::christoffelDarboux)
    return christoffelDarboux(job, static_cast<int>(kernel.parameter), targets, sources);
  return entryByEntry([&targets, &sources, kernel](uint32_t target, uint32_t source) {
    if (kernel.derivative == 1) return 1 / (targets[target][0] - sources[source][0]);
    const double r = distance(targets[target], sources[source]);
    return kernel.potential == Potential::logDistance ? std::log(r) : 1 / r;
  });
}

}  // namespace fmm
