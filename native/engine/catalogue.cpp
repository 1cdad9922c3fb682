#include "engine/catalogue.hpp"

#include <stdexcept>

namespace fmm {

std::span<const KernelDescription* const> allKernels() {
  return withActiveIsa([]<Isa isa>() { return allKernelsFor<isa>(); });
}

Kernel kernelOf(const KernelDescription& description, int dim, std::array<double, 4> parameters) {
  if (!description.formIn(dim)) throw std::logic_error("the kernel lacks this dimension");
  return {&description, description.formIn(dim), parameters};
}

Kernel kernelNamed(std::string_view name, int dim, std::array<double, 4> parameters) {
  const KernelDescription* found = nullptr;
  for (const KernelDescription* description : allKernels()) {
    if (description->name == name && (description->isVariant ? parameters[0] != 0 : !found)) found = description;
  }
  if (!found) throw std::logic_error("unknown kernel");
  return kernelOf(*found, dim, parameters);
}

bool isOneHarmonicSum(const Kernel& kernel) {
  return kernel.isHarmonic() && kernel.scalarSums(kernel.form->most).sums == 1;
}

bool offers(const Kernel& kernel, Method method) {
  const KernelDescription& description = *kernel.description;
  const Form& form = *kernel.form;
  switch (method) {
    case Method::fmm:
      return form.hasP2P();
    case Method::treecode:
      return kernel.isHarmonic() && !description.recipeHoldsFrom;
    case Method::singleLevel:
      return isOneHarmonicSum(kernel);
    case Method::skeleton:
      return description.entries && form.most.components() == 1;
    case Method::gauss:
      return description.gaussianWidth != nullptr;
    case Method::sweep:
      return description.derivativeOfLog && form.most.dim == 1;
    default:
      return true;
  }
}

}  // namespace fmm
