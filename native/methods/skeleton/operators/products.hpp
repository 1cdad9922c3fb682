// The small products that apply a compressed matrix.
//
// They work on two long vectors. The outgoing one starts with the charges, and goes on with the charges on the boxes'
// outgoing skeletons. The incoming one starts with the potentials, and goes on with the potentials on the incoming
// skeletons. Stored numbers may be read up to a vector past their end.
#pragma once

#include <span>

#include "base/isa.hpp"
#include "base/planes.hpp"

namespace fmm {

/// An interpolative decomposition of one range of a vector, the candidates, onto another, the skeleton.
struct Interpolation {
  Range candidates, skeleton;
  const uint32_t* order;
  const double* coefficients;
};

/// Entries of the kernel, by columns, that take a range of the outgoing vector to a range of the incoming one.
struct Coupling {
  static constexpr size_t oneWay = SIZE_MAX;

  Range to, from;
  size_t values;
  /// For a symmetric kernel, where the transposed product waits until nobody else writes to `from`.
  size_t mirror;
};

/// One plane for each input.
struct WorkVectors {
  WritePlanes outgoing, incoming, mirrors;
  int inputs;
};

struct Products {
  /// Sets the charges on the skeletons. `scratch` has room for any candidates and a few vectors more.
  void (*project)(std::span<const Interpolation> all, const WorkVectors& work, double* scratch);
  /// Adds to the potentials on the candidates.
  void (*interpolate)(std::span<const Interpolation> all, const WorkVectors& work, double* scratch);
  void (*couple)(std::span<const Coupling> all, const double* values, const WorkVectors& work);
};

template <Isa>
Products productsFor();

}  // namespace fmm
