#include "base/lasting.hpp"

#include <algorithm>
#include <cstdint>
#include <random>
#include <set>

#include "harness.hpp"

#if defined(__linux__) && !defined(FMM_SANITIZE)
#define FMM_LASTING_PAGES
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace fmm::test {
namespace {

const Test intact("lasting blocks keep their contents while others come and go", [] {
  std::mt19937 random(1);
  std::vector<LastingArray<uint8_t>> arrays(200);
  for (int round = 0; round < 5000; ++round) {
    const size_t place = random() % arrays.size();
    const auto mark = static_cast<uint8_t>(place + 1);
    expect(std::ranges::all_of(arrays[place], [&](uint8_t byte) { return byte == mark; }), "a block is intact");
    arrays[place] = LastingArray<uint8_t>(1 + random() % (size_t{2} << random() % 18), mark);
    expect(reinterpret_cast<uintptr_t>(arrays[place].data()) % alignof(std::max_align_t) == 0, "it is aligned");
  }
});

#ifdef FMM_LASTING_PAGES
const Test returned("a few lasting blocks that stay keep only their own pages", [] {
  const auto pageBytes = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  std::vector<LastingArray<char>> arrays;
  std::set<char*> pages;
  for (int i = 0; i < 2000; ++i) {
    for (char& byte : arrays.emplace_back(pageBytes + 100, 'x'))
      if (reinterpret_cast<uintptr_t>(&byte) % pageBytes == 0) pages.insert(&byte);
  }
  const auto resident = [&] {
    return static_cast<double>(std::ranges::count_if(pages, [&](char* page) {
      unsigned char state = 0;
      return mincore(page, pageBytes, &state) == 0 && (state & 1) != 0;
    }));
  };
  expect(resident() >= 2000, "the blocks are resident");
  for (size_t i = 0; i < arrays.size(); ++i) {
    if (i % 100 != 0) arrays[i] = LastingArray<char>();
  }
  expectAtMost(resident(), 3 * 20, "the number of pages that 20 blocks keep");
  arrays.clear();
  expectAtMost(resident(), 1, "the number of pages left");
});
#endif

}  // namespace
}  // namespace fmm::test
