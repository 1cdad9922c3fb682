#include "base/isa.hpp"

#include <cstdlib>
#include <string>

#include "base/error.hpp"

namespace fmm {
namespace {

Isa chooseIsa() {
  const std::vector<Isa> available = availableIsas();
  const char* wanted = std::getenv("FMM_ISA");
  if (!wanted || !*wanted) return available.back();
  std::string names;
  for (const Isa isa : available) {
    if (std::string(wanted) == nameOf(isa)) return isa;
    names += (names.empty() ? "" : ", ") + std::string(nameOf(isa));
  }
  throw Error(Failure::isa,
              "FMM_ISA must name an instruction set of this machine (" + names + "), but is '" + wanted + "'.");
}

}  // namespace

const char* nameOf(Isa isa) {
  constexpr const char* names[] = {"baseline", "avx2", "avx512", "neon"};
  return names[static_cast<int>(isa)];
}

std::vector<Isa> availableIsas() {
#if defined(FMM_ONLY_ISA)
  return {Isa::FMM_ONLY_ISA};
#elif defined(__aarch64__)
  return {Isa::neon};
#else
  std::vector<Isa> available{Isa::baseline};
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    available.push_back(Isa::avx2);
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
      available.push_back(Isa::avx512);
    }
  }
#endif
  return available;
#endif
}

Isa activeIsa() {
  static const Isa isa = chooseIsa();
  return isa;
}

}  // namespace fmm
