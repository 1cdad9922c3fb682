#include "base/virtual_memory.hpp"

#include <cstdint>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace fmm {
namespace {

size_t bytesToBoundary(const void* block, size_t page) { return -reinterpret_cast<uintptr_t>(block) % page; }

#ifdef __linux__
/// MADV_POPULATE_WRITE, which the headers of older systems lack. A kernel before 5.14 refuses it.
constexpr int populate = 23;

/// Advises on the pages of that size which lie wholly in the block. Advice that is not taken does no harm.
void advise(void* block, size_t bytes, size_t page, int advice) {
  const size_t skipped = bytesToBoundary(block, page);
  if (bytes >= skipped + page) madvise(static_cast<char*>(block) + skipped, (bytes - skipped) / page * page, advice);
}
#endif

}  // namespace

#ifdef _WIN32
size_t pageBytes() noexcept { return 4096; }

void* mapPages(size_t bytes) noexcept { return VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE); }

void unmapPages(void* block, size_t /*bytes*/) noexcept { VirtualFree(block, 0, MEM_RELEASE); }
#else
size_t pageBytes() noexcept { return static_cast<size_t>(sysconf(_SC_PAGESIZE)); }

void* mapPages(size_t bytes) noexcept {
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return block == MAP_FAILED ? nullptr : block;
}

void unmapPages(void* block, size_t bytes) noexcept { munmap(block, bytes); }
#endif

void preferHugePages([[maybe_unused]] void* block, [[maybe_unused]] size_t bytes) noexcept {
#ifdef __linux__
  advise(block, bytes, hugePage, MADV_HUGEPAGE);
#endif
}

void prefault(void* block, size_t bytes) noexcept {
  const size_t page = pageBytes();
#ifdef __linux__
  constexpr size_t pagesWorthACall = 8;
  if (bytes >= pagesWorthACall * page) advise(block, bytes, page, populate);
#endif
  // Under a hypervisor the first write faults once more.
  for (size_t at = bytesToBoundary(block, page); at < bytes; at += page) static_cast<volatile char*>(block)[at] = 0;
}

}  // namespace fmm
