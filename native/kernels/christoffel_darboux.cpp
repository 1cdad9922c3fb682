// The kernel that projects onto the Legendre polynomials up to a degree k.
#include "linalg/legendre.hpp"
#include "pairs/quotient.hpp"

namespace fmm::kernels {
namespace {

/// On and near the diagonal, the kernel is taken from its other form, Σₙ (2n + 1)·Pₙ(x)·Pₙ(y)/(k + 1) over n <= k.
Formula formula(Job& job, const Kernel& kernel, const CallerPoints& targets, const CallerPoints& sources) {
  const auto degree = static_cast<int>(kernel.parameters[0]);
  const double terms = degree + 1;
  const auto tabulate = [=](const double* given, size_t count, QuotientFactors* factors) {
    constexpr size_t atOnce = QuotientFactors::pointsAtOnce;
    double x[atOnce]{}, previous[atOnce]{}, current[atOnce], sum[atOnce]{};
    std::copy_n(given, count, x);
    std::fill_n(current, atOnce, 1);
    for (int n = 0; n <= degree; ++n) {
      const double weight = 2 * n + 1;
      for (size_t i = 0; i < atOnce; ++i) {
        sum[i] += weight * current[i] * current[i];
        previous[i] = std::exchange(current[i], nextLegendre(n, x[i], current[i], previous[i]));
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
      beforeX = std::exchange(atX, nextLegendre(n, x, atX, beforeX));
      beforeY = std::exchange(atY, nextLegendre(n, y, atY, beforeY));
    }
    return sum / terms;
  });
}

constexpr Parameter parameters[] = {{"degree", Parameter::count, "k", 0, 1e6}};
constexpr Form forms[] = {{{.dim = 1}}};

}  // namespace

extern constexpr KernelDescription christoffel_darboux{
    .name = "christoffel-darboux",
    .formula = "(Pₖ₊₁(x)Pₖ(y) - Pₖ(x)Pₖ₊₁(y))/(x-y)",
    .parameters = parameters,
    .forms = forms,
    .entries = Entries{.formula = formula, .rankFactor = quotientRankFactor},
};

}  // namespace fmm::kernels
