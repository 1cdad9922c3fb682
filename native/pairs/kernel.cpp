#include "pairs/kernel.hpp"

#include <sstream>

#include "base/error.hpp"

namespace fmm {

void Kernel::refuse(size_t parameter, const std::string& expected) const {
  const auto before = description->parameters.first(parameter);
  const size_t place = parameter + std::ranges::count(before, Parameter::complex, &Parameter::kind);
  const Parameter& refused = description->parameters[parameter];
  std::ostringstream message;
  message << "Expected kernel." << refused.name << " to be " << expected << ", but received ";
  if (refused.kind == Parameter::complex && parameters[place + 1] != 0) {
    message << "{ re: " << parameters[place] << ", im: " << parameters[place + 1] << " }.";
  } else {
    message << parameters[place] << ".";
  }
  throw Error(Failure::outOfRange, message.str());
}

Kernel Kernel::scalar() const {
  const KernelDescription* const other = description->sumsOf;
  return other ? Kernel{other, other->formIn(form->most.dim), parameters, lengthExponent} : *this;
}

}  // namespace fmm
