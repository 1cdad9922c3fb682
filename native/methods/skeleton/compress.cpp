#include "methods/skeleton/compress.hpp"

#include <sstream>

#include "base/error.hpp"
#include "methods/skeleton/skeleton_audit.hpp"

namespace fmm {

AuditedKernel compressKernel(Job& job, const Options& options, const Tree& tree, const Points& points,
                             const KernelMatrix& matrix, double tolerance, Stopwatch& watch) {
  constexpr int attempts = 3;
  Options asked = options;
  asked.tolerance = tolerance;
  const SkeletonAudit audit(job, points, matrix);
  watch.lap(Phase::check);

  double error = 0;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    CompressedKernel kernel(job, tree, points, matrix, options.kernel.symmetric,
                            compressionGoal(asked, audit.rowSize(), attempt));
    watch.lap(Phase::operators);
    error = audit.errorOf(kernel);
    watch.lap(Phase::check);
    if (error <= tolerance) return {std::move(kernel), error};
  }
  std::ostringstream message;
  message << "The tolerance " << tolerance << " cannot be met: the compressed kernel is off by " << error
          << ". Between distant points a kernel must be smooth"
          << (options.kernel.symmetric ? ", and one declared symmetric must be so" : "")
          << ". Use method 'direct', or a larger tolerance.";
  throw Error(Failure::accuracy, message.str());
}

}  // namespace fmm
