#include "base/isa.hpp"

#include <cstdio>
#include <string>
#include <utility>

#include "base/error.hpp"
#include "base/machine.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif
#ifdef __APPLE__
#include <sys/sysctl.h>
#include <sys/utsname.h>
#endif

namespace fmm {
namespace {

#if defined(__x86_64__) && !defined(FMM_ONLY_ISA)
bool hasAll(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/// `saved` is the register XCR0, which has a bit for each kind of state that the system saves.
bool savesAvx512Registers([[maybe_unused]] unsigned saved) {
#ifdef __APPLE__
  // macOS sets a thread's bits only at its first such instruction. Before 12.2, which is Darwin 21.3, a signal could
  // wipe the mask registers.
  int isOffered = 0, major = 0, minor = 0;
  size_t size = sizeof isOffered;
  utsname system{};
  return sysctlbyname("hw.optional.avx512f", &isOffered, &size, nullptr, 0) == 0 && isOffered && uname(&system) == 0 &&
         std::sscanf(system.release, "%d.%d", &major, &minor) == 2 && std::pair(major, minor) >= std::pair(21, 3);
#else
  return hasAll(saved, 0xe0);
#endif
}

/// The widest set that the processor has and whose registers the system saves. __builtin_cpu_supports would need a
/// runtime library that clang-cl does not link.
Isa widestIsa() {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !hasAll(ecx, bit_OSXSAVE | bit_AVX | bit_FMA)) return Isa::baseline;
  if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) return Isa::baseline;

  constexpr unsigned avxRegisters = 0x06;
  unsigned saved = 0;
  asm volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  if (!hasAll(saved, avxRegisters) || !hasAll(ebx, bit_AVX2)) return Isa::baseline;
  const bool hasAvx512 = hasAll(ebx, bit_AVX512F | bit_AVX512DQ | bit_AVX512VL) && savesAvx512Registers(saved);
  return hasAvx512 ? Isa::avx512 : Isa::avx2;
}
#endif

Isa chooseIsa() {
  const std::vector<Isa> available = availableIsas();
  const std::string wanted = environmentVariable("FMM_ISA");
  if (wanted.empty()) return available.back();
  std::string names;
  for (const Isa isa : available) {
    if (wanted == nameOf(isa)) return isa;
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
