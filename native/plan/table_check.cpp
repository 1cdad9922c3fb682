#include "plan/table_check.hpp"

#include <sstream>

#include "base/error.hpp"
#include "base/norm.hpp"
#include "base/sampling.hpp"

namespace fmm {
namespace {

constexpr size_t mostTargets = 24, mostSources = 2048;
/// The pieces' estimates are a few times the rounding of the function itself.
constexpr double roundingFloor = 1e-13;

/// The 2-norms of a target's entries and of their errors, for the potential and the gradient.
struct Row {
  Norm size[2], error[2];

  void add(const RadialFunction& function, double r, bool withSlope) {
    if (r == 0) return size[0].add(function.atZero());
    const RadialFunction::Piece& piece = function.pieceAt(r);
    // A gap is reported by the sum that meets it. A flat piece is taken at its word.
    if (piece.isGap()) return;
    size[0].add(piece.value(r));
    error[0].add(piece.error);
    if (!withSlope || std::ranges::count(piece.series, 0.0) >= static_cast<ptrdiff_t>(piece.series.size() - 1)) return;
    size[1].add(piece.slope(r));
    error[1].add(piece.slopeError());
  }
};

/// Each row's error counts against its own size, or against that of a typical row if that is larger.
double relativeError(std::span<const Row> rows, size_t field) {
  std::vector<double> sizes;
  for (const Row& row : rows) sizes.push_back(row.size[field].value());
  std::ranges::sort(sizes);
  const double typical = std::max(sizes[sizes.size() / 2], sizes.back() / 100);
  Norm total;
  for (const Row& row : rows) {
    if (row.error[field].value() > 0) total.add(row.error[field].value() / std::max(row.size[field].value(), typical));
  }
  return total.value() / std::sqrt(static_cast<double>(rows.size()));
}

std::vector<Row> sampleRows(Job& job, const RadialFunction& function, const Setting& setting,
                            const Normalisation& normalise, size_t count) {
  const Cloud &sources = setting.sources, &targets = setting.targets ? *setting.targets : sources;
  const int dim = sources.dim;
  std::vector<Row> rows(std::min(mostTargets, targets.size()));
  job.forEach(rows.size(), [&](size_t row) {
    const double* const x = &targets.values[dim * sampleIndex(row, rows.size(), targets.size())];
    for (size_t j = 0; j < count; ++j) {
      job.throwIfCancelled();
      const double* const y = &sources.values[dim * sampleIndex(j, count, sources.size(), row)];
      double square = 0;
      for (int axis = 0; axis < dim; ++axis) square += std::pow(normalise(x[axis], axis) - normalise(y[axis], axis), 2);
      rows[row].add(function, std::sqrt(square), setting.options.wanted[1]);
    }
  });
  return rows;
}

}  // namespace

void requireAccurateTable(Job& job, const RadialFunction& function, const Setting& setting,
                          const Normalisation& normalise) {
  const Options& options = setting.options;
  if (setting.counts().targets == 0 || options.order > 0) return;
  const double allowed = std::max(options.tolerance, roundingFloor);
  std::vector<Row> rows = sampleRows(job, function, setting, normalise, std::min(mostSources, setting.sources.size()));
  // A sample can miss the few pairs that make the field of a narrow kernel.
  if (relativeError(rows, 0) > allowed || relativeError(rows, 1) > allowed)
    rows = sampleRows(job, function, setting, normalise, setting.sources.size());
  for (size_t field = 0; field < 2; ++field) {
    const double error = relativeError(rows, field);
    if (!(error > allowed)) continue;
    std::ostringstream message;
    message << "The tolerance " << options.tolerance
            << " cannot be met: at these distances, the rounding in kernel.fn leaves its "
            << (field == 0 ? "values" : "slope") << " uncertain by " << error << ". Use a larger tolerance.";
    throw Error(Failure::accuracy, message.str());
  }
}

}  // namespace fmm
