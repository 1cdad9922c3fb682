// Raw memory. The first touch of a page can cost more than the arithmetic done on it, so large blocks are kept for
// the next job, and go back to the system after a few idle seconds.
#pragma once

#include <cstddef>

namespace fmm {

/// Uninitialised memory on a cache-line boundary. Throws std::bad_alloc.
void* allocateBlock(size_t bytes);
void releaseBlock(void* block, size_t bytes) noexcept;

}  // namespace fmm
