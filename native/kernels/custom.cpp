// The caller's own function of two points.
#include "pairs/kernel.hpp"

namespace fmm::kernels {
namespace {

bool isDeclaredSymmetric(const Kernel& kernel) { return kernel.parameters[1] != 0; }

constexpr Parameter parameters[] = {
    {"fn", Parameter::functionOfPoints, "fn"},
    {"symmetric", Parameter::flag, "fn(x, y) = fn(y, x), which halves time and memory"}};
constexpr Form forms[] = {{{.dim = 1}}, {{.dim = 2}}, {{.dim = 3}}};

}  // namespace

extern constexpr KernelDescription custom{
    .name = "custom",
    .formula = "fn(x, y)",
    .parameters = parameters,
    .forms = forms,
    .entries = Entries{.isSymmetric = isDeclaredSymmetric},
};

}  // namespace fmm::kernels
