// The build lists the files of kernels/ in kernel_files.hpp. Each defines a description under its own name.
#include "base/simd.hpp"
#include "engine/catalogue.hpp"
#include "kernel_files.hpp"

#define FMM_DECLARE(name) extern const KernelDescription name;
#define FMM_VECTOR_ENTRY(name) &FMM_SIMD::kernels::name,
#define FMM_SCALAR_ENTRY(name) &kernels::name,

namespace fmm {

namespace FMM_SIMD::kernels {
FMM_VECTOR_KERNELS(FMM_DECLARE)
}
namespace kernels {
FMM_SCALAR_KERNELS(FMM_DECLARE)
}

template <>
std::span<const KernelDescription* const> allKernelsFor<FMM_SIMD::thisIsa>() {
  static constexpr const KernelDescription* all[] = {FMM_VECTOR_KERNELS(FMM_VECTOR_ENTRY)
                                                         FMM_SCALAR_KERNELS(FMM_SCALAR_ENTRY)};
  return all;
}

}  // namespace fmm
