#include "base/cache.hpp"

#include "harness.hpp"

namespace fmm::test {
namespace {

struct Block {
  size_t bytes() const { return size; }
  size_t size;
};

const Test bounded("a cache drops the least recently used values to stay in its bound", [] {
  Cache<int, Block> cache(100);
  const auto isMade = [&](int key, size_t size) {
    bool made = false;
    const auto block = cache.get(key, [&] {
      made = true;
      return std::make_shared<Block>(Block{size});
    });
    expect(block->size == size, "the value is the key's");
    return made;
  };
  expect(isMade(1, 40) && isMade(2, 41) && !isMade(1, 40), "two values fit");
  expect(isMade(3, 42) && !isMade(1, 40) && isMade(2, 41), "a third displaces the older");
  expect(isMade(4, 101) && isMade(4, 101), "one above the bound is not kept");
});

}  // namespace
}  // namespace fmm::test
