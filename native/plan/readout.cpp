#include "plan/readout.hpp"

#include "base/error.hpp"
#include "base/power_of_two.hpp"

namespace fmm {

Readout readoutOf(const Options& options, int parts) {
  const Quantities quantities = options.quantities(false);
  // The charges a + ib give the planes A, and after them B.
  const int b = quantities.fields();
  const double hasB = parts == 2 ? 1 : 0;
  Readout readout;
  for (int field = 0; field < static_cast<int>(readout.size()); ++field) {
    const int first = derivativesBelow(field, options.dim), count = derivativesBelow(field + 1, options.dim) - first;
    for (int column = 0; options.wanted[field] && column < options.widthOf(field); ++column) {
      const int real = column / count * quantities.derivatives() + first + column % count;
      const int imaginary = real + quantities.outputs * quantities.derivatives();
      if (quantities.complex) {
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

void writeOutput(Job& job, const Options& options, const PointSet& targets, const Readout& readout,
                 int strengthExponent, ReadPlanes fields, Output& output) {
  const Kernel& kernel = options.kernel;
  const auto leftOut = kernel.description->derivativeExponent;
  for (int field = 0; field < static_cast<int>(readout.size()); ++field) {
    const PowerOfTwo scale(strengthExponent + kernel.lengthExponent * (kernel.form->homogeneity - field) +
                           (leftOut ? leftOut(kernel) * field : 0));
    const size_t width = options.widthOf(field);
    if (readout[field].empty()) continue;
    const std::span firstPlane(fields[readout[field][0].planes[0]], targets.slots());
    job.gatherFrom(firstPlane, targets.callerCount(), [&, scale](Range block) {
      for (const Reading reading : readout[field]) {
        double* const to = output.arrays[field][reading.part].data() + reading.column;
        const double* const plane = fields[reading.planes[0]];
        const uint32_t* const slotOf = targets.slotOf.data();
        for (size_t target = block.begin; target < block.end; ++target) {
          constexpr size_t lookAhead = 48;
          __builtin_prefetch(plane + slotOf[std::min<size_t>(target + lookAhead, block.end - 1)]);
          const double value = scale(reading.at(fields, slotOf[target]));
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
