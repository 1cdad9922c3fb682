// Raw memory. The first touch of a page can cost more than the arithmetic done on it, so large blocks are kept for
// the next job, and go back to the system after a few idle seconds.
#pragma once

#include <cstddef>

namespace fmm {

/// Uninitialised memory on a cache-line boundary. Throws std::bad_alloc.
void* allocateBlock(size_t bytes);
void releaseBlock(void* block, size_t bytes) noexcept;

/// Asks for huge pages where they fit into memory that has not been touched yet.
void preferHugePages(void* block, size_t bytes) noexcept;

/// Maps the pages of memory that is about to be written whole in one go, which is cheaper than a fault for each.
void prefault(void* block, size_t bytes) noexcept;

}  // namespace fmm
