// The list of the pair loops that are compiled.
#include <stdexcept>

#include "kernels/pair_loop.hpp"

namespace fmm::FMM_SIMD {
namespace {

template <class Profile, Quantities Q, Precision P, int MostInputs>
LoopFunction pairedLoop(Pairing pairing) {
  return pairing == Pairing::mutual ? PairLoop<Profile, Q, Pairing::mutual, P, MostInputs>::run
                                    : PairLoop<Profile, Q, Pairing::oneWay, P, MostInputs>::run;
}

/// Every copy adds to the build time, so only the common jobs get copies for cheaper precisions and for single inputs.
template <class Profile, Quantities Q, Precision P = Precision::rough>
LoopFunction loopFor(const PairSumSpec& spec, int inputs) {
  constexpr int many = PairSum::mostInputs;
  constexpr bool common = !Q.dipoles && Q.highest <= 1;
  if (spec.pairing == Pairing::magnitudes) return PairLoop<Profile, Q, Pairing::magnitudes, Precision::full, many>::run;
  if constexpr (!common) {
    return pairedLoop<Profile, Q, Precision::full, many>(spec.pairing);
  } else if constexpr (P < Precision::full && thisIsa != Isa::avx2 && thisIsa != Isa::avx512) {
    return loopFor<Profile, Q, Precision::full>(spec, inputs);
  } else {
    if constexpr (P < Precision::full) {
      if (spec.precision > P) return loopFor<Profile, Q, finer(P)>(spec, inputs);
    }
    return inputs == 1 ? pairedLoop<Profile, Q, P, 1>(spec.pairing) : pairedLoop<Profile, Q, P, many>(spec.pairing);
  }
}

/// The potential with up to two derivatives, of charges with or without dipoles.
template <class Profile, int Dim>
LoopFunction potentialLoop(const PairSumSpec& spec, int inputs) {
  LoopFunction loop = nullptr;
  unrolled<6>([&](auto i) {
    constexpr Quantities quantities{Dim, 0, i / 2, i % 2 == 1};
    if (spec.quantities == quantities) loop = loopFor<Profile, quantities>(spec, inputs);
  });
  return loop;
}

template <int Dim>
LoopFunction logLoop(const PairSumSpec& spec, int inputs) {
  constexpr Quantities gradientAlone{Dim, 1, 1, false};
  if (spec.quantities == gradientAlone) return loopFor<LogDistance, gradientAlone>(spec, inputs);
  return potentialLoop<LogDistance, Dim>(spec, inputs);
}

}  // namespace

LoopFunction findLoop(const PairSumSpec& spec, int inputs) {
  const int dim = spec.quantities.dim;
  LoopFunction loop = nullptr;
  if (spec.potential == Potential::inverseDistance) loop = potentialLoop<InverseDistance, 3>(spec, inputs);
  if (spec.potential == Potential::logDistance) loop = dim == 2 ? logLoop<2>(spec, inputs) : logLoop<1>(spec, inputs);
  if (!loop) throw std::logic_error("no pair loop for this kernel, dimension and derivatives");
  return loop;
}

}  // namespace fmm::FMM_SIMD
