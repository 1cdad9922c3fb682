// The kernel of band-limited interpolation.
#include "pairs/quotient.hpp"

namespace fmm::kernels {
namespace {

Formula formula(Job& job, const Kernel& kernel, const CallerPoints& targets, const CallerPoints& sources) {
  const double a = kernel.parameters[0];
  const auto tabulate = [a](const double* x, size_t count, QuotientFactors* factors) {
    for (size_t i = 0; i < count; ++i) {
      // The rounding error of a·x is put back, or the phase would be lost far from the origin.
      const double phase = a * x[i], lost = std::fma(a, x[i], -phase);
      const double s = std::sin(phase), c = std::cos(phase), ds = std::sin(lost), dc = std::cos(lost);
      factors[i] = {s * dc + c * ds, c * dc - s * ds, 1 / std::abs(a), a};
    }
  };
  return quotient(job, targets, sources, tabulate, [a](double x, double y) { return std::sin(a * (x - y)) / (x - y); });
}

constexpr Parameter parameters[] = {{"a", Parameter::finite, "a"}};
constexpr Form forms[] = {{{.dim = 1}}};

}  // namespace

extern constexpr KernelDescription sinc{
    .name = "sinc",
    .formula = "sin(a(x-y))/(x-y)",
    .parameters = parameters,
    .forms = forms,
    .entries = Entries{.formula = formula, .rankFactor = quotientRankFactor},
};

}  // namespace fmm::kernels
