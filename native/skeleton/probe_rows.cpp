#include "skeleton/probe_rows.hpp"

namespace fmm {

ProbeRows::ProbeRows(Job& job, const KernelMatrix& matrix, std::span<const uint32_t> targets,
                     std::span<const uint32_t> sources, ReadPlanes vectors, size_t count)
    : products(job.budget(), count, targets.size()), norms(targets.size()), spreads(targets.size()) {
  const size_t width = std::clamp<size_t>((1 << 18) / (targets.size() + 1), 16, 16384);
  struct Sums {
    std::vector<double> products;
    double mean = 0, peak = 0;
    Norm spread;
  };
  std::vector<Sums> rows(targets.size(), {std::vector<double>(count), 0, 0, {}});
  Array<double> entries(targets.size() * std::min(width, sources.size()), job.budget());

  job.progress().beginStage(sources.size());
  for (size_t first = 0; first < sources.size(); first += width) {
    const auto columns = sources.subspan(first, std::min(width, sources.size() - first));
    const EntryBlock block{targets, columns, entries.data(), columns.size(), 1};
    job.progress().advance(columns.size());
    matrix.fill({&block, 1});
    job.forEach(targets.size(), [&](size_t i) {
      const std::span row(&block.at(i, 0), columns.size());
      Sums& sums = rows[i];
      for (size_t v = 0; v < count; ++v)
        sums.products[v] += std::transform_reduce(row.begin(), row.end(), vectors[v] + first, 0.0);
      // Chan's rule for merging the spreads of two samples.
      const auto before = static_cast<double>(first), added = static_cast<double>(row.size());
      const double mean = std::reduce(row.begin(), row.end()) / added;
      for (double& entry : row) sums.peak = std::max(sums.peak, std::abs(entry -= mean));
      sums.spread.add(normOf(row));
      sums.spread.add((mean - sums.mean) * std::sqrt(before * added / (before + added)));
      sums.mean += (mean - sums.mean) * added / (before + added);
    });
  }

  for (size_t i = 0; i < rows.size(); ++i) {
    for (size_t v = 0; v < count; ++v) products[v][i] = rows[i].products[v];
    spreads[i] = rows[i].spread.value();
    norms[i] = std::hypot(spreads[i], rows[i].mean * std::sqrt(static_cast<double>(sources.size())));
    const double peakShare = spreads[i] > 0 ? rows[i].peak / spreads[i] : 0;
    spreads[i] *= std::sqrt(std::max(0.0, 1 - peakShare * peakShare));
  }
}

}  // namespace fmm
