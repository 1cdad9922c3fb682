// Every *.simd.cpp file is compiled once for each instruction set. This is how the rest of the engine picks a copy.
#pragma once

#include <vector>

namespace fmm {

enum class Isa { baseline, avx2, avx512, neon };

const char* nameOf(Isa isa);

/// The sets that both this build and this processor have, slowest first.
std::vector<Isa> availableIsas();

/// The fastest available set, or the one that FMM_ISA names. Throws Failure::isa if that one is not available.
Isa activeIsa();

/// Calls `function.operator()<isa>()` for the active set.
template <class Function>
decltype(auto) withActiveIsa(Function function) {
#if defined(FMM_ONLY_ISA)
  return function.template operator()<Isa::FMM_ONLY_ISA>();
#elif defined(__aarch64__)
  return function.template operator()<Isa::neon>();
#else
#if defined(__x86_64__)
  if (activeIsa() == Isa::avx512) return function.template operator()<Isa::avx512>();
  if (activeIsa() == Isa::avx2) return function.template operator()<Isa::avx2>();
#endif
  return function.template operator()<Isa::baseline>();
#endif
}

}  // namespace fmm
