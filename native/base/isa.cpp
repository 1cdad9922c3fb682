#include "base/isa.hpp"

#include <cstdlib>
#include <string>

#include "base/error.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace fmm {
namespace {

#if defined(__x86_64__) && !defined(FMM_ONLY_ISA)
/// The widest set that the processor has and whose registers the system saves. __builtin_cpu_supports would need a
/// runtime library that clang-cl does not link.
Isa widestIsa() {
  const auto hasAll = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !hasAll(ecx, bit_OSXSAVE | bit_AVX | bit_FMA)) return Isa::baseline;
  if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) return Isa::baseline;

  constexpr unsigned avxRegisters = 0x06, avx512Registers = 0xe0;
  unsigned saved = 0;
  asm volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  if (!hasAll(saved, avxRegisters) || !hasAll(ebx, bit_AVX2)) return Isa::baseline;
  return hasAll(saved, avx512Registers) && hasAll(ebx, bit_AVX512F | bit_AVX512DQ | bit_AVX512VL) ? Isa::avx512
                                                                                                  : Isa::avx2;
}
#endif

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
  const Isa widest = widestIsa();
  if (widest >= Isa::avx2) available.push_back(Isa::avx2);
  if (widest >= Isa::avx512) available.push_back(Isa::avx512);
#endif
  return available;
#endif
}

Isa activeIsa() {
  static const Isa isa = chooseIsa();
  return isa;
}

}  // namespace fmm
