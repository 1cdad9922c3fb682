// What a kernel's file includes. compile() turns its term into a Form, with a copy of the P2P loop for each case.
#pragma once

#include "pairs/p2p_loop.hpp"
#include "pairs/periodic_code.hpp"
#include "pairs/recipe_code.hpp"

namespace fmm::FMM_SIMD {

/// Every copy of the loop adds to the build time. A `cheap` term gains from one for each precision and for single
/// inputs. A `costly` one gets a loop with floats and two with doubles, or three if its cost rises `steep`ly.
enum class Arithmetic { cheap, costly, steep };

/// The cost of a term whose factors take so long at the low precisions, and at the high ones.
constexpr PairCost costLike(double low, double high, Quantities quantities, Precision precision) {
  return {precision <= Precision::low ? low : high, 0.06 * quantities.fields() * quantities.strengths()};
}

template <class Term, Quantities Most, Arithmetic A>
class FormCode {
 public:
  static constexpr Form form() {
    static_assert(HasRecipe<Term> || !HasOwnTerm<Term>, "Chebyshev expansions serve only scalar functions of r");
    Form form{Most, findLoop, sample, Term::error, cost};
    if constexpr (HasRecipe<Term>) form.recipe = recipe;
    if constexpr (requires { Term::homogeneity; }) form.homogeneity = Term::homogeneity;
    form.isOdd = isOdd<Term>;
    describePeriodicity<Term>(form);
    return form;
  }

 private:
  template <class, Quantities, Arithmetic>
  friend class FormCode;

  /// Only these get more than one loop. The baseline of x86-64 is a fallback, and gets no more at all.
  static constexpr bool isCommon(Quantities quantities) {
    return !quantities.dipoles && quantities.highest <= (quantities.outputs == 1 ? 1 : 0) && thisIsa != Isa::baseline;
  }

  /// The first precision with doubles that serves the default tolerance.
  static constexpr Precision everyday = thisIsa == Isa::avx512 ? Precision::low : Precision::high;

  /// Whether a loop at this precision is worth its place in the build.
  static constexpr bool repays(Precision precision) {
    // On a line, floats would save only a fifth of a near field that is small anyway.
    if (isSingle(precision) && (Most.dim == 1 || requires { Term::needsDoubles; })) return false;
    // Without a hardware estimate of the root, the cheaper loops would save little.
    if (rootEstimateError == 0 || precision == Precision::single) return precision == Precision::single;
    // Below 3-D, a term has no root whose correction could be saved.
    if (precision == Precision::rough) return A == Arithmetic::cheap && Most.dim == 3;
    if (!(Term::error(0, precision) > Term::error(0, finer(precision)))) return false;
    return A == Arithmetic::steep || (A == Arithmetic::cheap ? precision >= everyday : precision == everyday);
  }

  /// The first precision from `wanted` on that has a loop of its own.
  static constexpr Precision loopPrecision(Quantities quantities, Precision wanted) {
    const bool hasLoop = wanted == Precision::full || (isCommon(quantities) && repays(wanted));
    return hasLoop ? wanted : loopPrecision(quantities, finer(wanted));
  }

  /// Calls `visit.operator()<Q>()` if the form offers these quantities.
  template <class Visit>
  static void withQuantities(Quantities quantities, Visit visit) {
    constexpr int kinds = Most.dipoles ? 2 : 1;
    unrolled<(Most.highest + 1) * kinds>([&](auto i) {
      constexpr Quantities Q{Most.dim, 0, i / kinds, i % kinds == 1, Most.charges, Most.outputs, Most.complex};
      if (quantities == Q) visit.template operator()<Q>();
    });
  }

  template <Quantities Q, Precision P, int MostInputs, bool Hot>
  static P2PLoop pairedLoop(Pairing pairing) {
    return pairing == Pairing::mutual ? TileLoop<Term, Q, Pairing::mutual, P, MostInputs, Hot>::loop()
                                      : TileLoop<Term, Q, Pairing::oneWay, P, MostInputs, Hot>::loop();
  }

  template <Quantities Q, Precision P = loopPrecision(Q, Precision::rough)>
  static P2PLoop loopFor(Pairing pairing, Precision precision, int inputs) {
    if constexpr (P < Precision::full) {
      if (precision > P) return loopFor<Q, loopPrecision(Q, finer(P))>(pairing, precision, inputs);
    }
    if constexpr (A == Arithmetic::cheap && isCommon(Q)) {
      if (inputs == 1) return pairedLoop<Q, P, 1, true>(pairing);
    }
    // Several inputs share their factors, so the cost of those matters less, and fewer precisions will do.
    if constexpr (P == Precision::rough || (A == Arithmetic::cheap && P == Precision::high && everyday < P)) {
      return loopFor<Q, loopPrecision(Q, finer(P))>(pairing, precision, inputs);
    } else {
      // The cheapest loop with doubles is the one that most sums of a costly term take.
      constexpr bool hot = A != Arithmetic::cheap && isCommon(Q) && P == loopPrecision(Q, Precision::low);
      return pairedLoop<Q, P, P2P::mostInputs, hot>(pairing);
    }
  }

  template <Quantities Q>
  static P2PLoop screenedLoop(const P2PSpec& spec, int inputs) {
    using Short = Screened<Term>;
    constexpr bool onMesh = Form{.most = Most, .periodicity = Term::periodicity}.suitsMesh() && Q.highest <= 1;
    const bool mutual = spec.pairing == Pairing::mutual;
    if constexpr (onMesh && isCommon(Q)) {
      if (isSingle(spec.precision)) {
        if (mutual && inputs == 1) return TileLoop<Short, Q, Pairing::mutual, Precision::single, 1, true>::loop();
        return FormCode<Short, Most, A>::template pairedLoop<Q, Precision::single, P2P::mostInputs, false>(
            spec.pairing);
      }
    }
    if constexpr (onMesh) {
      if (mutual) return TileLoop<Short, Q, Pairing::mutual, Precision::full, P2P::mostInputs, false>::loop();
    }
    if (spec.pairing != Pairing::oneWay) return {};
    return TileLoop<Short, Q, Pairing::oneWay, Precision::full, P2P::mostInputs, false>::loop();
  }

  template <Quantities Q>
  static P2PLoop loopOf(const P2PSpec& spec, int inputs) {
    if constexpr (CanBeScreened<Term>) {
      if (spec.kernel.screen) return screenedLoop<Q>(spec, inputs);
    }
    if (spec.pairing == Pairing::magnitudes)
      return TileLoop<Term, Q, Pairing::magnitudes, Precision::full, P2P::mostInputs, false>::loop();
    if constexpr (isCommon(Q) && requires { typename Term::Quick; }) {
      if (Term::isQuick(spec.kernel))
        return FormCode<typename Term::Quick, Most, A>::template loopFor<Q>(spec.pairing, spec.precision, inputs);
    }
    return loopFor<Q>(spec.pairing, spec.precision, inputs);
  }

  static P2PLoop findLoop(const P2PSpec& spec, int inputs) {
    P2PLoop loop;
    withQuantities(spec.quantities, [&]<Quantities Q>() { loop = loopOf<Q>(spec, inputs); });
    return loop;
  }

  static void sample(const Kernel& kernel, std::span<const double> squares, double* values) {
    const Term term(kernel);
    const size_t count = squares.size();
    for (size_t i = 0; i < count; i += lanes) {
      Vec square = broadcast(squares.back());
      if (i + lanes <= count) square = load(&squares[i]);
      for (size_t lane = 0; i + lanes > count && i + lane < count; ++lane) square[lane] = squares[i + lane];
      auto factors = factorsAt<Precision::full, 0>(term, square);
      if constexpr (HasSlowPath<Term>) {
        if (anyNan(factors[0])) factors.f[0] = term.slowPath(0, square, factors[0]);
      }
      if constexpr (CanBeScreened<Term>) {
        if (kernel.screen) Screened<Term>(kernel).template takeOffSmoothPart<1>(&square, &factors);
      }
      for (int c = 0; c < factors.parts; ++c) storeFirst(values + c * count + i, factors.part(c)[0], count - i);
    }
  }

  static PairCost cost(Quantities quantities, Precision wanted) {
    const Precision precision = loopPrecision(quantities, wanted);
    // As timed for an exponential over r.
    PairCost cost = costLike(0.4, 0.55, quantities, precision);
    if constexpr (requires { Term::cost(quantities, precision); }) cost = Term::cost(quantities, precision);
    // Twice the lanes, less the copying.
    const double share = isSingle(precision) ? 0.6 : 1;
    return {share * cost.factors, share * cost.products};
  }

  static Recipe recipe(Quantities quantities) {
    Recipe found{};
    withQuantities(quantities, [&]<Quantities Q>() { found = RecipeCode<Term, Q>::recipe(); });
    return found;
  }
};

/// The term in the dimension `Most.dim`, with derivatives up to `Most.highest`, and with `Most.dipoles` also dipoles.
template <class Term, Quantities Most, Arithmetic A = Arithmetic::costly>
constexpr Form compile() {
  return FormCode<Term, Most, A>::form();
}

}  // namespace fmm::FMM_SIMD
