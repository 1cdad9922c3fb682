#pragma once

#include <cstddef>
#include <initializer_list>

namespace fmm {

/// The first length from `least` on that has no prime factors but 2, 3 and 5.
inline size_t fftLengthFrom(size_t least) {
  for (size_t length = least > 0 ? least : 1;; ++length) {
    size_t rest = length;
    for (const size_t prime : {2, 3, 5}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return length;
  }
}

}  // namespace fmm
