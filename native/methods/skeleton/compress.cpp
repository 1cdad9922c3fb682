#include "methods/skeleton/compress.hpp"

#include <sstream>

#include "methods/skeleton/operators/strays.hpp"
#include "methods/skeleton/operators/survey.hpp"
#include "methods/skeleton/skeleton_audit.hpp"

namespace fmm {
namespace {

/// By judgement: each costs a whole compression.
constexpr int attempts = 3;
/// Two more attempts at a smooth compression gain a factor of 4². A larger miss is evidence of roughness.
constexpr double recoverableMiss = 16;
/// What a function that loses four digits to rounding is off by. No further attempt can gain on that.
constexpr double kernelNoise = 1e-12;

class Attempts {
 public:
  Attempts(Job& job, const SkeletonOptions& options, const Tree& tree, const Points& points, const KernelMatrix& matrix,
           CompressionRequest request, Stopwatch& watch)
      : job_(job),
        options_(options),
        tree_(tree),
        points_(points),
        matrix_(matrix),
        tolerance_(request.tolerance),
        mostEntries_(request.mostEntries),
        watch_(watch),
        audit_(job, points, matrix, request.tolerance),
        clues_(job) {
    watch.lap(Phase::check);
  }

  std::optional<AuditedKernel> asSmooth() {
    const double acceptable = acceptableError(options_, tolerance_);
    for (int attempt = 0; attempt < attempts; ++attempt) {
      std::optional<CompressedKernel> kernel;
      try {
        kernel.emplace(job_, tree_, points_, matrix_, options_.kernel.isSymmetric(),
                       compressionGoal(options_, tolerance_, audit_.rowSize(), attempt), &clues_);
      } catch (const Incompressible&) {
        confirmClues();
        break;
      }
      confirmClues();
      if (!clues_.suspects.empty() || failsAmongStrays(*kernel)) break;
      const double error = errorOf(*kernel);
      if (error <= acceptable) return AuditedKernel{std::move(*kernel), error, audit_.rowSize()};
      if (error > recoverableMiss * acceptable) break;
    }
    return std::nullopt;
  }

  AuditedKernel asRough() {
    const KernelSurvey survey(job_, points_, matrix_);
    requireDeclaredSymmetry(survey);
    const double acceptable = std::max(tolerance_, std::min(options_.tolerance, kernelNoise));
    for (int attempt = 0;; ++attempt) {
      SearchGoal goal =
          searchGoal(options_, tolerance_, std::min(entrySize(), survey.weakestLine), clues_.rank, attempt);
      goal.mostEntries = mostEntries_;
      CompressedKernel kernel(job_, tree_, points_, matrix_,
                              Partition(job_, tree_, points_, matrix_, options_.kernel.isSymmetric(), goal, clues_));
      const double error = errorOf(kernel);
      const bool last = attempt + 1 == attempts;
      if (error <= (last ? std::max(acceptable, options_.tolerance) : acceptable))
        return {std::move(kernel), error, audit_.rowSize()};
      if (last) refuse(error);
    }
  }

 private:
  double entrySize() const { return audit_.rowSize() / std::sqrt(static_cast<double>(points_.sources.slots())); }

  double errorOf(const CompressedKernel& kernel) const {
    watch_.lap(Phase::operators);
    const double error = audit_.errorOf(kernel);
    watch_.lap(Phase::check);
    return error;
  }

  /// That sample sees a small part of each row, so it is allowed only a part of the error, chosen by judgement.
  bool failsAmongStrays(const CompressedKernel& kernel) const {
    return options_.kernel.isScripted() && isUneven(tree_) &&
           audit_.errorAmongStrays(kernel) > std::max(0.7 * tolerance_, kernelNoise);
  }

  void confirmClues() {
    const SearchGoal goal = searchGoal(options_, tolerance_, entrySize(), clues_.rank, 0);
    confirmSuspects(job_, tree_, points_, matrix_, goal.tolerance, goal.rank, clues_.suspects);
  }

  void requireDeclaredSymmetry(const KernelSurvey& survey) const {
    if (!options_.kernel.isSymmetric() || survey.asymmetry <= std::max(options_.tolerance, kernelNoise)) return;
    const Array<uint32_t>& indexOf = points_.sources.indexOf;
    std::ostringstream message;
    message << "The kernel is declared symmetric, but fn(x, y) differs from fn(y, x) between points "
            << indexOf[survey.leastSymmetric.target] << " and " << indexOf[survey.leastSymmetric.source]
            << " of sources. Leave out kernel.symmetric.";
    throw FalseSymmetry(message.str());
  }

  [[noreturn]] void refuse(double error) const {
    std::ostringstream message;
    message << "The tolerance " << options_.tolerance << " cannot be met: the compressed kernel is off by " << error
            << ". It may have anomalies too small to be found"
            << (options_.kernel.isSymmetric() ? ", or be declared symmetric without being so" : "")
            << ". Use method 'direct', or a larger tolerance.";
    throw Error(Failure::accuracy, message.str());
  }

  Job& job_;
  const SkeletonOptions& options_;
  const Tree& tree_;
  const Points& points_;
  const KernelMatrix& matrix_;
  double tolerance_, mostEntries_;
  Stopwatch& watch_;
  SkeletonAudit audit_;
  Clues clues_;
};

}  // namespace

AuditedKernel compressKernel(Job& job, const SkeletonOptions& options, const Tree& tree, const Points& points,
                             const KernelMatrix& matrix, CompressionRequest request, Stopwatch& watch) {
  Attempts attempt(job, options, tree, points, matrix, request, watch);
  std::optional<AuditedKernel> smooth = attempt.asSmooth();
  return smooth ? std::move(*smooth) : attempt.asRough();
}

}  // namespace fmm
