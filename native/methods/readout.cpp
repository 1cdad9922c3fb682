#include "methods/readout.hpp"

#include "base/error.hpp"
#include "base/power_of_two.hpp"
#include "methods/strengths.hpp"

namespace fmm {

Readout readoutOf(const Options& options, const Input& input) {
  const int parts = static_cast<int>(input.parts.size()), planesPerPart = options.quantities(false).fields();
  Readout readout;
  if (options.kernel.isComplex(options.dim)) {
    // For the charges a + ib, (∂x - i∂y)(A + iB) = (∂x A + ∂y B) + i(∂x B - ∂y A).
    const double hasB = parts == 2 ? 1 : 0;
    readout[0] = {{0, 0, {0, 3}, {1, hasB}}, {1, 0, {1, 2}, {-1, hasB}}};
    return readout;
  }
  for (int field = 0; field < static_cast<int>(readout.size()); ++field) {
    for (int part = 0; options.wanted[field] && part < parts; ++part) {
      const int first = part * planesPerPart + derivativesBelow(field, options.dim);
      for (int column = 0; column < options.widthOf(field); ++column) {
        readout[field].push_back({part, column, {first + column, 0}, {1, 0}});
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

void writeOutput(Job& job, const Options& options, const PointSet& targets, const Input& input, int lengthExponent,
                 ReadPlanes fields, Output& output) {
  const Readout readout = readoutOf(options, input);
  const int exponent = strengthExponent(input, lengthExponent);
  for (int field = 0; field < static_cast<int>(readout.size()); ++field) {
    const PowerOfTwo scale(exponent +
                           lengthExponent * (options.kernel.homogeneity() - options.kernel.derivative - field));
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
