// What this process may use, within its affinity mask and its container's limits.
#pragma once

#include <cstddef>
#include <string>

namespace fmm {

unsigned usableCores();
size_t usableMemory();

/// As `process.env` has it. It is empty if it is not set.
std::string environmentVariable(const char* name);

}  // namespace fmm
