#include "skeleton/probe_rows.hpp"

#include <numeric>

namespace fmm {

ProbeRows::ProbeRows(Job& job, const KernelMatrix& matrix, std::span<const uint32_t> targets, size_t sources,
                     ReadPlanes vectors, size_t count)
    : products(job.budget(), count, targets.size()), norms(targets.size()), spreads(targets.size()) {
  constexpr size_t width = 4096;
  struct Sums {
    std::vector<double> products;
    double mean = 0;
    Norm spread;
  };
  std::vector<Sums> rows(targets.size(), {std::vector<double>(count), 0, {}});
  std::vector<uint32_t> columns;
  Array<double> entries(targets.size() * std::min(width, sources), job.budget());

  for (size_t first = 0; first < sources; first += width) {
    columns.resize(std::min(width, sources - first));
    std::iota(columns.begin(), columns.end(), first);
    const EntryBlock block{targets, columns, entries.data(), columns.size(), 1};
    matrix.fill({&block, 1});
    job.forEach(targets.size(), [&](size_t i) {
      const std::span row(&block.at(i, 0), columns.size());
      Sums& sums = rows[i];
      for (size_t v = 0; v < count; ++v)
        sums.products[v] += std::transform_reduce(row.begin(), row.end(), vectors[v] + first, 0.0);
      // Chan's rule for merging the spreads of two samples.
      const auto before = static_cast<double>(first), added = static_cast<double>(row.size());
      const double mean = std::reduce(row.begin(), row.end()) / added;
      for (double& entry : row) entry -= mean;
      sums.spread.add(normOf(row));
      sums.spread.add((mean - sums.mean) * std::sqrt(before * added / (before + added)));
      sums.mean += (mean - sums.mean) * added / (before + added);
    });
  }

  for (size_t i = 0; i < rows.size(); ++i) {
    for (size_t v = 0; v < count; ++v) products[v][i] = rows[i].products[v];
    spreads[i] = rows[i].spread.value();
    norms[i] = std::hypot(spreads[i], rows[i].mean * std::sqrt(static_cast<double>(sources)));
  }
}

}  // namespace fmm
