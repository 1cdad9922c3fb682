#pragma once

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace fmm {

/// While it lives, this thread takes subnormal numbers for 0. Some x86-64 processors need a hundred times as long for
/// them. Results may change only where numbers so small do not matter.
class FlushToZero {
#ifdef __x86_64__
 public:
  FlushToZero() : before_(_mm_getcsr()) { _mm_setcsr(before_ | outputs | inputs); }
  FlushToZero(const FlushToZero&) = delete;
  ~FlushToZero() { _mm_setcsr(before_); }

 private:
  static constexpr unsigned outputs = 0x8000, inputs = 0x40;
  unsigned before_;
#endif
};

}  // namespace fmm
