// The fast Fourier transform of several sequences at once, with one in each vector lane. It is Stockham's form, which
// needs no reordering.
#pragma once

#include "base/memory.hpp"
#include "base/simd_math.hpp"
#include "linalg/fft_lengths.hpp"

namespace fmm::FMM_SIMD {

/// Holds scratch space, so each thread needs its own.
class Fft {
 public:
  /// The length is one that fftLengthFrom() gives.
  Fft(size_t length, const std::shared_ptr<Budget>& budget)
      : length_(length), roots_(length, budget), values_(length, budget), spare_(length, budget) {
    for (size_t j = 0; j < length; ++j)
      roots_[j] = std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(j) / static_cast<double>(length));
  }

  ComplexVec& operator[](size_t j) { return values_[j]; }

  /// Replaces x by Σⱼ xⱼ·e^(-2πi·jk/length). With real and imaginary parts swapped before and after, the sign is +.
  [[gnu::noinline]] void transform() {
    for (size_t done = 1; done < length_; values_.swap(spare_)) {
      const size_t rest = length_ / done;
      done *= rest % 4 == 0   ? pass<4>(done)
              : rest % 2 == 0 ? pass<2>(done)
              : rest % 3 == 0 ? pass<3>(done)
                              : pass<5>(done);
    }
  }

 private:
  /// Splits each of `count` interleaved transforms into `Radix` shorter ones.
  template <size_t Radix>
  size_t pass(size_t count) {
    const size_t part = length_ / Radix;
    std::complex<double> unity[Radix];
    FMM_UNROLL for (size_t t = 0; t < Radix; ++t) unity[t] = roots_[t * part];
    const ComplexVec* const from = values_.data();
    ComplexVec* const to = spare_.data();
    for (size_t first = 0; first < part; first += count) {
      std::complex<double> twiddles[Radix];
      FMM_UNROLL for (size_t t = 1; t < Radix; ++t) twiddles[t] = roots_[first * t];
      for (size_t k = 0; k < count; ++k) {
        ComplexVec x[Radix];
        FMM_UNROLL for (size_t t = 0; t < Radix; ++t)
            x[t] = {from[first + k + t * part].real, from[first + k + t * part].imaginary};
        butterfly(x, unity);
        FMM_UNROLL for (size_t t = 0; t < Radix; ++t) {
          const ComplexVec y = t > 0 ? x[t] * twiddles[t] : x[t];
          ComplexVec& place = to[Radix * first + k + t * count];
          place.real = y.real;
          place.imaginary = y.imaginary;
        }
      }
    }
    return Radix;
  }

  /// The transform of length `Radix`. Opposite roots of unity share their products.
  template <size_t Radix>
  FMM_INLINE static void butterfly(ComplexVec (&x)[Radix], const std::complex<double>* unity) {
    const auto timesI = [](const ComplexVec& z) FMM_INLINE_LAMBDA { return ComplexVec{-z.imaginary, z.real}; };
    const ComplexVec first = x[0];
    if constexpr (Radix == 2) {
      x[0] = first + x[1];
      x[1] = first - x[1];
    } else if constexpr (Radix == 4) {
      const ComplexVec evenSum = first + x[2], evenGap = first - x[2], oddSum = x[1] + x[3],
                       oddGap = timesI(x[1] - x[3]);
      x[0] = evenSum + oddSum;
      x[1] = evenGap - oddGap;
      x[2] = evenSum - oddSum;
      x[3] = evenGap + oddGap;
    } else {
      constexpr size_t half = Radix / 2;
      ComplexVec sums[half + 1], gaps[half + 1];
      FMM_UNROLL for (size_t j = 1; j <= half; ++j) {
        x[0] += sums[j] = x[j] + x[Radix - j];
        gaps[j] = timesI(x[j] - x[Radix - j]);
      }
      FMM_UNROLL for (size_t k = 1; k <= half; ++k) {
        ComplexVec even = first + sums[1] * unity[k].real(), odd = gaps[1] * unity[k].imag();
        FMM_UNROLL for (size_t j = 2; j <= half; ++j) {
          even += sums[j] * unity[j * k % Radix].real();
          odd += gaps[j] * unity[j * k % Radix].imag();
        }
        x[k] = even + odd;
        x[Radix - k] = even - odd;
      }
    }
  }

  size_t length_;
  Array<std::complex<double>> roots_;
  Array<ComplexVec> values_, spare_;
};

}  // namespace fmm::FMM_SIMD
