#include "methods/skeleton/operators/examination.hpp"

namespace fmm {
namespace {

struct Validation {
  double miss = 0;
  /// Places in the block.
  uint32_t oddRow = 0, oddColumn = 0;
  /// The most rows that one fit failed to predict.
  size_t missedRows = 0;
};

Validation validateRows(LevelledBlock& block, const BoxSample& rows) {
  Validation result;
  for (const std::vector<uint32_t>& fold : rows.folds) {
    if (fold.empty() || fold.size() == block.rows()) break;
    const auto [misses, oddRow, oddColumn] = block.predictFrom(fold);
    const auto missed = std::ranges::count_if(misses, [](double miss) { return miss > Verdict::allowance; });
    result.missedRows = std::max(result.missedRows, static_cast<size_t>(missed));
    if (misses[oddRow] > result.miss) result = {misses[oddRow], oddRow, oddColumn, result.missedRows};
  }
  return result;
}

std::vector<uint32_t> pivotsOf(const Interpolative& id, const BoxSample& columns) {
  std::vector<uint32_t> pivots(id.rank);
  for (size_t i = 0; i < id.rank; ++i) pivots[i] = columns.slots[id.order[i]];
  return pivots;
}

}  // namespace

Verdict examine(Job& job, MatrixView entries, const BoxSample& targets, const BoxSample& sources,
                EntryTolerance tolerance, size_t maxRank) {
  Verdict verdict;
  LevelledBlock block(job, entries, tolerance);
  Verdict hopeless{infinity, {}, {}, {}};
  if (!block.isLevel()) return hopeless;
  const Interpolative columns = block.columnSkeleton(maxRank);
  if (columns.rank == 0) return verdict;
  if (columns.rank >= maxRank) return hopeless;
  LevelledBlock transposed = block.transposed();
  const Validation byRows = validateRows(block, targets), byColumns = validateRows(transposed, sources);
  verdict.miss = std::max(byRows.miss, byColumns.miss);
  if (!verdict.isRough()) {
    verdict.sourcePivots = pivotsOf(columns, sources);
    verdict.targetPivots = pivotsOf(transposed.columnSkeleton(), targets);
    return verdict;
  }
  // A disc looks like a rectangle, which has rank 1, until about five rows and columns cross it.
  constexpr size_t fewLines = 5;
  if (std::max(byRows.missedRows, byColumns.missedRows) < fewLines && verdict.miss > Verdict::beyondDoubt) {
    verdict.speck = byRows.miss >= byColumns.miss
                        ? Entry{targets.slots[byRows.oddRow], sources.slots[byRows.oddColumn]}
                        : Entry{targets.slots[byColumns.oddColumn], sources.slots[byColumns.oddRow]};
  }
  return verdict;
}

}  // namespace fmm
