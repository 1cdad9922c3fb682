// Whole pages, straight from the operating system.
#pragma once

#include <cstddef>

namespace fmm {

inline constexpr size_t hugePage = size_t{2} << 20;

/// 4 KiB on x86-64, but 16 KiB on Apple's processors and up to 64 KiB on other arm64 systems.
size_t pageBytes() noexcept;

/// Null if the system refuses.
void* mapPages(size_t bytes) noexcept;
/// Takes what one call of mapPages gave, whole.
void unmapPages(void* block, size_t bytes) noexcept;

/// Asks for huge pages where they fit into memory that has not been touched yet. Only Linux gives them on request.
void preferHugePages(void* block, size_t bytes) noexcept;

/// Maps the pages of memory that is about to be written whole in one go, which is cheaper than a fault for each.
void prefault(void* block, size_t bytes) noexcept;

}  // namespace fmm
