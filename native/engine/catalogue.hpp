// The kernels of this build, and the methods that can sum each.
#pragma once

#include "base/isa.hpp"
#include "plan/problem.hpp"

namespace fmm {

/// One for each file in kernels/.
std::span<const KernelDescription* const> allKernels();
template <Isa>
std::span<const KernelDescription* const> allKernelsFor();

/// These throw std::logic_error if there is none. The parameters decide between a kernel and its variant.
Kernel kernelOf(const KernelDescription& description, int dim, std::array<double, 4> parameters = {});
Kernel kernelNamed(std::string_view name, int dim, std::array<double, 4> parameters = {});

bool offers(const Kernel& kernel, Method method);
/// Whether its far field is a single harmonic sum. Only that takes the other M2L operators, and steps of any length.
bool isOneHarmonicSum(const Kernel& kernel);

}  // namespace fmm
