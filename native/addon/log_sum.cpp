#include "addon/log_sum.hpp"

#include "log_gauss/log_transform.hpp"

namespace fmm::addon {

void computeLogSum(Job& job, const Cloud& sources, const Cloud& targets, std::span<const double> bandwidth,
                   double tolerance, const Input& input, Output& output, Stopwatch& watch) {
  const log_gauss::Problem problem{sources, targets, input.parts[0].charges->values, bandwidth, tolerance};
  const log_gauss::Work work = log_gauss::logTransform(job, problem, output.arrays[0][0], watch);
  output.report.method = Method::gauss;
  // Every target is within it by a bound.
  output.report.error = tolerance;
  output.report.order = work.degree;
  output.report.pairs = work.pairs;
  output.report.translations = work.series;
}

}  // namespace fmm::addon
