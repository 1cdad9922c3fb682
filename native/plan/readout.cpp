#include "plan/readout.hpp"

#include "base/error.hpp"
#include "base/power_of_two.hpp"
#include "kernels/gaussian_width.hpp"
#include "plan/strengths.hpp"

namespace fmm {

Readout readoutOf(const Options& options, int parts) {
  const Quantities quantities = options.quantities(false);
  // The charges a + ib give the planes A, and after them B.
  const int b = quantities.fields();
  const double hasB = parts == 2 ? 1 : 0;
  Readout readout;
  if (options.kernel.derivative == 1 && options.dim == 2) {
    // (∂x - i∂y)(A + iB) = (∂x A + ∂y B) + i(∂x B - ∂y A).
    readout[0] = {{0, 0, {0, b + 1}, {1, hasB}}, {1, 0, {1, b}, {-1, hasB}}};
    return readout;
  }
  for (int field = 0; field < static_cast<int>(readout.size()); ++field) {
    for (int column = 0; options.wanted[field] && column < options.widthOf(field); ++column) {
      const int real = derivativesBelow(field, options.dim) + column, imaginary = real + quantities.derivatives();
      if (options.kernel.isComplex(options.dim)) {
        readout[field].push_back({0, column, {real, b + imaginary}, {1, -hasB}});
        readout[field].push_back({1, column, {imaginary, b + real}, {1, hasB}});
      } else {
        for (int part = 0; part < parts; ++part) readout[field].push_back({part, column, {part * b + real, 0}, {1, 0}});
      }
    }
  }
  return readout;
}

void prefaultSoon(Job& job, std::span<const Output> outputs) {
  for (const Output& output : outputs) {
    for (const auto& parts : output.arrays) {
      for (const std::span<double> part : parts) job.prefaultSoon(part);
    }
  }
}

void writeOutput(Job& job, const Options& options, const PointSet& targets, const Input& input, const Readout& readout,
                 int lengthExponent, ReadPlanes fields, Output& output) {
  const int exponent = strengthExponent(input, lengthExponent);
  const bool gaussian = options.kernel.potential == Potential::gaussian;
  const int halvings = gaussian ? GaussianWidth(options.kernel.parameter, lengthExponent).halvings : 0;
  for (int field = 0; field < static_cast<int>(readout.size()); ++field) {
    const PowerOfTwo scale(exponent - 2 * halvings * field +
                           lengthExponent * (options.kernel.homogeneity - options.kernel.derivative - field));
    const size_t width = options.widthOf(field);
    if (readout[field].empty()) continue;
    const std::span firstPlane(fields[readout[field][0].planes[0]], targets.slots());
    job.gatherFrom(firstPlane, targets.callerCount(), [&, scale](Range block) {
      for (const Reading reading : readout[field]) {
        double* const to = output.arrays[field][reading.part].data() + reading.column;
        for (size_t target = block.begin; target < block.end; ++target) {
          const double value = scale(reading.at(fields, targets.slotOf[target]));
          to[target * width] = value;
          if (std::isfinite(value)) continue;
          throw Error(Failure::outOfRange, "The " + std::string(fieldNames[field]) + " at target " +
                                               std::to_string(target) +
                                               " overflows: a source is too close to it, or too strong.");
        }
      }
    });
  }
}

}  // namespace fmm
