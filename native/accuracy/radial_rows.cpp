#include "accuracy/radial_rows.hpp"

namespace fmm {
namespace {

double offsetOf(const Points& points, uint32_t target, uint32_t source, size_t axis) {
  return points.targets().coordinates[axis][target] - points.sources.coordinates[axis][source];
}

}  // namespace

void forEachBlockOfDistances(Job& job, const Points& points, std::span<const uint32_t> targets,
                             std::span<const uint32_t> sources,
                             const std::function<void(std::span<const uint32_t>, std::span<const double>)>& visit) {
  const size_t width = std::clamp<size_t>((1 << 17) / (targets.size() + 1), 1, 4096);
  const size_t dim = points.sources.coordinates.planes();
  Array<double> distances(job.budget());
  const bool isLong = targets.size() * sources.size() > 1 << 20;
  if (isLong) job.progress().beginStage(sources.size());
  for (size_t first = 0; first < sources.size(); first += width) {
    const auto columns = sources.subspan(first, std::min(width, sources.size() - first));
    distances.resize(targets.size() * columns.size());
    job.forEachBlock(targets.size(), 1 + pointsPerTask / columns.size(), [&](Range rows) {
      for (size_t i = rows.begin; i < rows.end; ++i) {
        for (size_t j = 0; j < columns.size(); ++j) {
          double square = 0;
          for (size_t axis = 0; axis < dim; ++axis) {
            const double offset = offsetOf(points, targets[i], columns[j], axis);
            square += offset * offset;
          }
          distances[i * columns.size() + j] = std::sqrt(square);
        }
      }
    });
    visit(columns, distances);
    if (isLong) job.progress().advance(columns.size());
  }
}

Planes RadialRows::fields(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const {
  const auto fields = static_cast<size_t>(strengths.quantities.fields());
  Planes sums(job.budget(), strengths.inputs * fields, slots.size());
  sums.fillWithZeros();
  Array<double> values(job.budget());
  const auto addBlock = [&](std::span<const uint32_t> columns, std::span<const double> distances) {
    values.resize(distances.size());
    values_(distances, values);
    job.forEachBlock(slots.size(), 1 + pointsPerTask / 4 / columns.size(), [&](Range rows) {
      std::vector<double> partial(sums.planes());
      for (size_t i = rows.begin; i < rows.end; ++i) {
        for (size_t j = 0; j < columns.size(); ++j) {
          const double r = distances[i * columns.size() + j], value = values[i * columns.size() + j];
          // The potential, and then f'(r)·(x - y)/r.
          std::array<double, 4> entries{r == 0 && !std::isfinite(value) ? 0 : value};
          const double factor = fields > 1 && r > 0 ? slopes_->pieceAt(r).slope(r) / r : 0;
          for (size_t f = 1; f < fields; ++f) entries[f] = factor * offsetOf(points_, slots[i], columns[j], f - 1);
          for (size_t input = 0; input < static_cast<size_t>(strengths.inputs); ++input) {
            for (size_t f = 0; f < fields; ++f)
              partial[input * fields + f] += entries[f] * strengths.planes[input][columns[j]];
          }
        }
        for (size_t plane = 0; plane < partial.size(); ++plane) sums[plane][i] += std::exchange(partial[plane], 0);
      }
    });
  };
  forEachBlockOfDistances(job, points_, slots, sources_, addBlock);
  return sums;
}

}  // namespace fmm
