// What this process may use, within its affinity mask and its container's limits.
#pragma once

#include <cstddef>

namespace fmm {

unsigned usableCores();
size_t usableMemory();

}  // namespace fmm
