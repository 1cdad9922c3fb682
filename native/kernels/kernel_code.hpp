// Turns a profile into a kernel's vector code. Each kernel's file defines its own codeOf.
#pragma once

#include "kernels/pair_loop.hpp"

namespace fmm::FMM_SIMD {

struct KernelCode {
  /// The copy of the pair loop that fits a job, or null.
  LoopFunction (*findLoop)(const PairSumSpec& spec, int inputs);
  void (*sample)(const ScaledPotential& potential, std::span<const double> squares, double* values);
  double (*error)(int order, Precision precision);
};

template <Potential>
KernelCode codeOf();

/// Every copy of the loop adds to the build time. A `cheap` kernel gains from one for each precision and for single
/// inputs. For a `dear` one, a second precision is enough, or a third if its cost rises `steep`ly. A `fixed` one has no
/// choice.
enum class Arithmetic { cheap, dear, steep, fixed };

constexpr bool hasOwnLoop(Arithmetic arithmetic, Quantities quantities, Precision precision) {
  if (precision == Precision::full) return true;
  if (quantities.dipoles || quantities.highest > 1 || rootEstimateError == 0) return false;
  if (arithmetic == Arithmetic::steep) return precision > Precision::rough;
  // The first precision that serves the default tolerance.
  const Precision everyday = thisIsa == Isa::avx512 ? Precision::low : Precision::high;
  return arithmetic == Arithmetic::cheap || (arithmetic == Arithmetic::dear && precision == everyday);
}

template <class Profile, Quantities Q, Precision P, int MostInputs>
LoopFunction pairedLoop(Pairing pairing) {
  return pairing == Pairing::mutual ? PairLoop<Profile, Q, Pairing::mutual, P, MostInputs>::run
                                    : PairLoop<Profile, Q, Pairing::oneWay, P, MostInputs>::run;
}

template <class Profile, Arithmetic A, Quantities Q, Precision P = Precision::rough>
LoopFunction loopFor(const PairSumSpec& spec, int inputs) {
  constexpr int many = PairSum::mostInputs;
  if (spec.pairing == Pairing::magnitudes) return PairLoop<Profile, Q, Pairing::magnitudes, Precision::full, many>::run;
  if constexpr (!hasOwnLoop(A, Q, P)) {
    return loopFor<Profile, A, Q, finer(P)>(spec, inputs);
  } else {
    if constexpr (P < Precision::full) {
      if (spec.precision > P) return loopFor<Profile, A, Q, finer(P)>(spec, inputs);
    }
    if constexpr (A == Arithmetic::cheap && !Q.dipoles && Q.highest <= 1) {
      if (inputs == 1) return pairedLoop<Profile, Q, P, 1>(spec.pairing);
    }
    return pairedLoop<Profile, Q, P, many>(spec.pairing);
  }
}

/// What a kernel offers in one dimension: derivatives up to `most.highest`, and with `most.dipoles` also dipoles.
struct Offer {
  Quantities most;
  Arithmetic arithmetic = Arithmetic::dear;
};

template <class Profile, Offer O>
LoopFunction offeredLoop(const PairSumSpec& spec, int inputs) {
  constexpr int kinds = O.most.dipoles ? 2 : 1;
  LoopFunction loop = nullptr;
  unrolled<(O.most.highest - O.most.lowest + 1) * kinds>([&](auto i) {
    constexpr Quantities quantities{O.most.dim,     O.most.lowest,  O.most.lowest + i / kinds,
                                    i % kinds == 1, O.most.charges, O.most.components};
    if (spec.quantities == quantities) loop = loopFor<Profile, O.arithmetic, quantities>(spec, inputs);
  });
  return loop;
}

template <class Profile>
void sampleProfile(const ScaledPotential& potential, std::span<const double> squares, double* values) {
  const Profile profile(potential);
  const size_t count = squares.size();
  for (size_t i = 0; i < count; i += lanes) {
    Vec square = broadcast(squares.back());
    if (i + lanes <= count) square = load(&squares[i]);
    for (size_t lane = 0; i + lanes > count && i + lane < count; ++lane) square[lane] = squares[i + lane];
    auto factors = profile.template at<Precision::full>(square);
    if constexpr (Patchy<Profile>) {
      if (anyNan(factors.f[0])) factors.f[0] = profile.mend(0, square, factors.f[0]);
    }
    for (size_t c = 0; c < decltype(factors)::components; ++c)
      storeFirst(values + c * count + i, factors.component(static_cast<int>(c)).f[0], count - i);
  }
}

template <class Profile, Offer... Offers>
KernelCode compile() {
  const auto findLoop = [](const PairSumSpec& spec, int inputs) {
    LoopFunction loop = nullptr;
    ((loop = loop ? loop : offeredLoop<Profile, Offers>(spec, inputs)), ...);
    return loop;
  };
  return {findLoop, sampleProfile<Profile>, Profile::error};
}

}  // namespace fmm::FMM_SIMD
