// All that the engine knows about a kernel. Each file in kernels/ defines one KernelDescription, and no other code asks
// which kernel it has.
#pragma once

#include <complex>
#include <functional>
#include <memory>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "base/planes.hpp"
#include "base/precision.hpp"
#include "geometry/cube.hpp"
#include "pairs/tile.hpp"

namespace fmm {

class CallerPoints;
class Job;
class RadialTable;
class Screen;
struct EntryBlock;
struct Kernel;
struct P2PSpec;

struct Parameter {
  /// What a caller may give. A flag arrives as 0 or 1, and a complex number as two, of which the second is not
  /// negative. A function stays with the caller, who answers a Script.
  enum Kind { finite, nonNegative, positive, bounded, count, complex, flag, functionOfDistance, functionOfPoints };
  static constexpr std::array kindNames{"finite",  "nonNegative", "positive",           "bounded",         "count",
                                        "complex", "flag",        "functionOfDistance", "functionOfPoints"};

  std::string_view name;
  Kind kind;
  /// How the kernel's formula writes it.
  std::string_view symbol;
  /// For a bounded number or a count.
  double least = 0, most = 0;
};

/// A run of sources, or of targets with the fields to add to.
struct Sources {
  Sources part(size_t first, uint32_t size) const {
    return {positions.skip(first), strengths.skip(first), size, imaginary.data ? imaginary.skip(first) : imaginary};
  }
  /// The real (0) or the imaginary (1) part of the strengths alone.
  Sources only(size_t part) const { return {positions, part == 0 ? strengths : imaginary, count}; }

  ReadPlanes positions, strengths;
  uint32_t count;
  /// As in PairArrays.
  ReadPlanes imaginary{};
};
struct Targets {
  ReadPlanes positions;
  WritePlanes fields;
  uint32_t count;
};

/// A far field as a few sums of a scalar kernel, by default Laplace's: 1/r in 3-D and log r below. One map gives the
/// sums their strengths, and another takes the kernel's fields from theirs. A null map is the identity.
struct Recipe {
  int sums;
  /// Those of each sum. The planes of one sum follow those of the other.
  Quantities scalar;
  /// The expansions must be good to this many derivatives of the scalar kernel. It is below `scalar.kernelOrder()` if
  /// only the last sum has dipoles.
  int derivatives;
  /// Whether the last sum's strength includes Σⱼ (y - c)ⱼ times that of sum j, where c is the centre of the box.
  bool lastIsMoment;
  void (*mapSources)(const Kernel& kernel, const Cube& box, const Sources& sources, WritePlanes strengths);
  void (*mapTargets)(const Kernel& kernel, const Cube& box, ReadPlanes sums, const Targets& targets);
};

/// In nanoseconds on one AVX-512 core: the functions of r for one pair, and its products with the strengths both ways.
struct PairCost {
  double factors, products;
};

/// Whether a kernel has a periodic sum, and what makes it one.
struct Periodicity {
  enum Equation {
    never,
    /// It solves no equation, but dies out. Its periodic sum is the plain one over all images.
    diesOut,
    /// ∇²u = λ²u, where iλ is its wavenumber. That makes it die out too.
    screenedPoisson,
    /// ∇²u = 0 and ∇⁴u = 0. The mean of its periodic sum is 0.
    laplace,
    biharmonic,
  };

  /// Whether Ewald's split applies.
  constexpr bool isSplit() const { return equation >= screenedPoisson; }
  constexpr bool isPlainSum() const { return equation == diesOut || equation == screenedPoisson; }

  Equation equation = never;
  /// Whether some directions may stay open.
  bool partly = false;
};

/// Smoothed copies of Laplace's kernel and of r, each as f₀ = f and fₖ₊₁ = fₖ'/r, at the distance with this square.
struct Potentials {
  double square;
  std::array<double, 4> harmonic, biharmonic;
};

/// A kernel in one dimension. compile() in kernel_code.hpp writes it, unless the kernel is known by its entries alone.
struct Form {
  /// With the highest derivative that it offers, and with dipoles if it offers them.
  Quantities most;
  /// The cheapest copy of the P2P loop that fits. It is empty if there is none.
  P2PLoop (*findLoop)(const P2PSpec& spec, int inputs) = nullptr;
  /// The values at distances with these squares, none of them 0, to full precision and component by component.
  void (*sample)(const Kernel& kernel, std::span<const double> squares, double* values) = nullptr;
  /// A bound on the relative error of one term with so many derivatives, apart from the rounding of doubles.
  double (*error)(int order, Precision precision) = nullptr;
  PairCost (*cost)(Quantities quantities, Precision precision) = nullptr;
  /// Null for a scalar function of r that has Chebyshev expansions of its own.
  Recipe (*recipe)(Quantities quantities) = nullptr;
  int homogeneity = 0;
  /// Whether the term changes sign with x - y.
  bool isOdd = false;

  /// As periodic_code.hpp describes. The functions are null for a scalar function of r.
  Periodicity periodicity{};
  std::array<double, 4> (*smoothFactors)(const Kernel& kernel, const Potentials& potentials) = nullptr;
  void (*addWave)(const Kernel& kernel, const double* k, const double* q, double* u) = nullptr;

  /// The dimension in which it solves its equation. A line lies in the plane.
  int space() const { return periodicity.isSplit() ? std::max(most.dim, 2) : most.dim; }

  /// Whether it is a scalar solution in 3-D whose short part has mutual loops.
  constexpr bool suitsMesh() const {
    return most.dim == 3 && periodicity.isSplit() && most.fields() == most.derivatives();
  }

  bool hasP2P() const { return findLoop != nullptr; }
};

/// Computes a block of a kernel's matrix, on any thread.
using Formula = std::function<void(const EntryBlock&)>;

/// What the skeleton method needs.
struct Entries {
  /// In the caller's units. It may refer to both sets of points. Null for a function of the caller's.
  Formula (*formula)(Job& job, const Kernel& kernel, const CallerPoints& targets,
                     const CallerPoints& sources) = nullptr;
  /// Whether K(x, y) = K(y, x).
  bool (*isSymmetric)(const Kernel& kernel) = [](const Kernel&) { return true; };
  /// The size of its skeletons, over that of log r or 1/r.
  double rankFactor = 1;
};

struct KernelDescription {
  std::string_view name;
  /// For the types and the command's help, with r = |x - y|.
  std::string_view formula;
  /// With at most four numbers in all.
  std::span<const Parameter> parameters{};
  std::span<const Form> forms;
  /// Throws by Kernel::refuse() if the parameters do not suit the dimension or the size of the domain.
  void (*check)(const Kernel& kernel) = nullptr;
  /// Whether it takes the place of the kernel with the same name when its one parameter is given, and is not 0.
  bool isVariant = false;
  std::optional<Entries> entries{};

  /// The scalar kernel of its recipe, with the same parameters, if that is not Laplace's.
  const KernelDescription* sumsOf = nullptr;
  /// Its recipe holds only from this distance on, in the engine's units.
  double (*recipeHoldsFrom)(const Kernel& kernel) = nullptr;
  /// It is a scalar function of r that only tends to its recipe. From this distance on, it is within that error of it.
  double (*nearsRecipeFrom)(const Kernel& kernel, double error) = nullptr;

  // The rest opens short cuts to a kernel that has the property.

  /// On either half of a line, it is a multiple of this derivative of log |x|. Virtual charges then serve it.
  std::optional<int> derivativeOfLog{};
  /// It solves ∇²u + k²u = 0. This gives k in the engine's units.
  std::complex<double> (*wavenumber)(const Kernel& kernel) = nullptr;
  /// It is e^(-r²/2σ²). This gives σ in the engine's units.
  double (*gaussianWidth)(const Kernel& kernel) = nullptr;
  /// To stay in range, the term leaves a factor of 2 to this power out of each derivative.
  int (*derivativeExponent)(const Kernel& kernel) = nullptr;

  /// Null if it has none in that dimension.
  const Form* formIn(int dim) const {
    const auto found = std::ranges::find(forms, dim, [](const Form& form) { return form.most.dim; });
    return found == forms.end() ? nullptr : &*found;
  }
  bool takes(Parameter::Kind kind) const { return std::ranges::count(parameters, kind, &Parameter::kind) > 0; }
};

/// A kernel with its dimension and its parameters.
struct Kernel {
  const KernelDescription* description = nullptr;
  const Form* form = nullptr;
  /// In the caller's units, and in the order of the description.
  std::array<double, 4> parameters{};
  /// The caller's lengths are 2^lengthExponent times the engine's.
  int lengthExponent = 0;
  /// For a function of the distance that the caller gives, once a plan has tabulated it.
  std::shared_ptr<const RadialTable> table = nullptr;
  /// If it stands for the short part of Ewald's split. Unless it suits a mesh, that has only one-way P2P.
  std::shared_ptr<const Screen> screen = nullptr;

  /// A parameter in the engine's units, if it goes as length to that power.
  double scaled(size_t parameter, int power) const {
    return std::ldexp(parameters[parameter], -power * lengthExponent);
  }

  /// The same for a complex one. Beyond the bound on its imaginary part, every term is 0 anyway.
  std::complex<double> scaledWavenumber(size_t parameter) const {
    return {scaled(parameter, -1), std::min(scaled(parameter + 1, -1), 1e153)};
  }
  /// Throws Failure::outOfRange, in the words of the validation. `parameter` is a place in the description.
  [[noreturn]] void refuse(size_t parameter, const std::string& expected) const;

  /// Whether harmonic expansions serve all of its far field.
  bool isHarmonic() const { return form->recipe && !description->sumsOf && !description->nearsRecipeFrom; }
  /// The kernel that Chebyshev expansions have to stand for, and what its sums read and give.
  Kernel scalar() const;
  Recipe scalarSums(Quantities quantities) const {
    return form->recipe ? form->recipe(quantities)
                        : Recipe{1, quantities, quantities.kernelOrder(), false, nullptr, nullptr};
  }

  /// The distance from which on its recipe holds.
  double core() const { return description->recipeHoldsFrom ? description->recipeHoldsFrom(*this) : 0; }
  /// 0 unless it solves Helmholtz's equation.
  std::complex<double> wavenumber() const {
    return description->wavenumber && !screen ? description->wavenumber(*this) : 0;
  }
  /// (λ² - ∇²) of the scalar solution behind its periodic sum is this times δ. That solution is 1/r, log r or K₀(λr)
  /// near 0.
  double flux() const { return std::numbers::pi * (form->space() == 3 ? 4 : form->periodicity.isPlainSum() ? 2 : -2); }
  bool isSymmetric() const { return description->entries->isSymmetric(*this); }
  /// Whether only the caller can tell its entries. They may then be rough, noisy, or not what they were.
  bool isScripted() const { return description->takes(Parameter::functionOfPoints); }
  void sample(std::span<const double> squares, double* values) const { form->sample(*this, squares, values); }
};

}  // namespace fmm
