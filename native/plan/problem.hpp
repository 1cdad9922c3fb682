// What is asked of the engine, and where the answer goes.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "accuracy/reading.hpp"
#include "kernels/derivatives.hpp"
#include "kernels/kernel.hpp"
#include "plan/report.hpp"
#include "tree/cloud.hpp"

namespace fmm {

enum class TreeKind { adaptive, uniform, kd };
inline constexpr std::array treeNames{"adaptive", "uniform", "kd"};

enum class TranslationKind { automatic, dense, rotation, planeWave };
inline constexpr std::array translationNames{"auto", "dense", "rotation", "plane-wave"};

struct Options {
  Kernel kernel;
  int dim;
  double tolerance = 1e-6;
  ByField<bool> wanted{true, false, false};
  Method method = Method::automatic;
  /// 0 leaves either to the tuning rules.
  int order = 0;
  uint32_t leafSize = 0;
  std::optional<bool> rich;
  int separation = 1;
  TreeKind tree = TreeKind::adaptive;
  TranslationKind translation = TranslationKind::automatic;

  Quantities quantities(bool dipoles) const {
    return {dim,     kernel.derivative, kernel.derivative + (wanted[2] ? 2 : wanted[1] ? 1 : 0),
            dipoles, kernel.charges,    kernel.components};
  }
  /// Numbers for each target, in each part of the field.
  int widthOf(int field) const {
    return kernel.charges * (derivativesBelow(field + 1, dim) - derivativesBelow(field, dim));
  }
};

struct Input {
  /// What is absent is zero.
  struct Part {
    std::optional<Cloud> charges, dipoles;
  };

  bool hasDipoles() const {
    return std::ranges::any_of(parts, [](const Part& part) { return part.dipoles.has_value(); });
  }
  bool givesComplex(const Options& options) const { return parts.size() == 2 || options.kernel.isComplex(options.dim); }

  /// The real part, and the imaginary one if there is one.
  std::vector<Part> parts;
  bool verify = false;
  /// A solver needs one linear map, so it names the aim to start with, and whether to stay there. 0 leaves both open.
  double aim = 0;
  bool keepsAim = false;
};

inline size_t partsIn(std::span<const Input> inputs) {
  size_t parts = 0;
  for (const Input& input : inputs) parts += input.parts.size();
  return parts;
}

struct Output {
  /// The caller provides the real and, for a complex result, the imaginary part of each wanted field.
  ByField<std::array<std::span<double>, 2>> arrays{};
  /// Relative, if the input asks to verify.
  ByField<double> errors{};
  Report report;
};

}  // namespace fmm
