#include "engine/catalogue.hpp"

#include <stdexcept>

namespace fmm {

std::span<const KernelDescription* const> allKernels() {
  return withActiveIsa([]<Isa isa>() { return allKernelsFor<isa>(); });
}

Kernel kernelOf(const KernelDescription& description, int dim) {
  for (const Form& form : description.forms) {
    if (form.most.dim == dim) return {&description, &form};
  }
  throw std::logic_error("the kernel lacks this dimension");
}

Kernel kernelNamed(std::string_view name, int dim) {
  for (const KernelDescription* description : allKernels()) {
    if (description->name == name) return kernelOf(*description, dim);
  }
  throw std::logic_error("unknown kernel");
}

bool isOneHarmonicSum(const Kernel& kernel) {
  return kernel.form->recipe && kernel.form->recipe(kernel.form->most).sums == 1;
}

bool offers(const Kernel& kernel, Method method) {
  const KernelDescription& description = *kernel.description;
  const Form& form = *kernel.form;
  switch (method) {
    case Method::fmm:
      return form.hasP2P();
    case Method::treecode:
      return form.recipe != nullptr;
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
