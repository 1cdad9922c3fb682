#include "fit/preconditioner/row_block.hpp"

#include <bit>

#include "base/task_checkpoint.hpp"

namespace fmm::fit {
namespace {

/// Below this share of noise in the variance, smoothing a survivor saves no iterations.
constexpr double leastGain = 0.05;

/// Numbers slots as they come, through a hash table with linear probing.
class Numbering {
 public:
  explicit Numbering(size_t most) : table_(std::bit_ceil(2 * most)) {}

  uint16_t numberOf(uint32_t slot) {
    for (size_t place = slot * uint64_t{0x9e3779b97f4a7c15} >> 40;; ++place) {
      uint16_t& entry = table_[place & (table_.size() - 1)];
      if (entry == 0) {
        slots.push_back(slot);
        entry = static_cast<uint16_t>(slots.size());
      }
      if (slots[entry - 1] == slot) return entry - 1;
    }
  }

  std::vector<uint32_t> slots;

 private:
  std::vector<uint16_t> table_;
};
static_assert(RowBlock::mostRows * Stencil::widest < 1 << 16);

}  // namespace

RowBlock::RowBlock(const System& system, ReadNumbers noise, StencilShape shape, std::span<const RowRequest> requests)
    : width(shape.width),
      rows(system.job.budget()),
      columns(system.job.budget()),
      coefficients(system.job.budget()),
      slots(system.job.budget()),
      products(system.job.budget()),
      sums(system.job.budget()) {
  const StencilProblem problem{system.profile, system.sites.tree.points, noise, width,
                               system.monomialsOf(shape.degree).count()};
  StencilLayout layout(system, noise, shape);
  Numbering numbering(requests.size() * width);
  Array<Stencil> stencils(StencilProblem::batch, system.job.budget());
  Numbers workspace(problem.workspace(), system.job.budget());
  rows.reserve(requests.size());
  columns.reserve(requests.size() * width);
  coefficients.reserve(requests.size() * width);

  for (size_t first = 0; first < requests.size(); first += stencils.size()) {
    const auto batch = std::span(stencils).first(std::min(stencils.size(), requests.size() - first));
    for (size_t i = 0; i < batch.size(); ++i)
      layout.lay(requests[first + i].centre, requests[first + i].neighboursEnd, batch[i]);
    if (!withActiveIsa([&]<Isa isa>() { return solveStencilsFor<isa>(problem, batch, workspace.data()); }))
      system.profile.refuseAsIndefinite();
    for (size_t i = 0; i < batch.size(); ++i) {
      const RowRequest& request = requests[first + i];
      const double gain = request.survives ? noise[request.centre] / batch[i].variance : 0;
      if (request.survives && gain < leastGain) continue;
      rows.push_back({request.centre, batch[i].variance, gain});
      for (size_t a = 0; a < width; ++a) {
        columns.push_back(numbering.numberOf(batch[i].slots[a]));
        coefficients.push_back(batch[i].coefficients[a]);
      }
    }
    checkpointInTask();
  }
  columns.shrink_to_fit();
  coefficients.shrink_to_fit();
  slots.assign(numbering.slots.begin(), numbering.slots.end());
  products.resize(rows.size());
  sums.resize(slots.size());
}

void RowBlock::multiply(ReadNumbers values) {
  for (size_t column = 0; column < slots.size(); ++column) sums[column] = values[slots[column]];
  for (size_t row = 0; row < rows.size(); ++row) {
    const uint16_t* const places = &columns[row * width];
    const double* const entries = &coefficients[row * width];
    products[row] = std::transform_reduce(entries, entries + width, places, 0.0, std::plus(),
                                          [&](double entry, uint16_t place) { return entry * sums[place]; });
  }
}

void RowBlock::multiplyTransposed() {
  std::ranges::fill(sums, 0.0);
  for (size_t row = 0; row < rows.size(); ++row) {
    const double product = products[row];
    for (size_t entry = row * width; entry < (row + 1) * width; ++entry)
      sums[columns[entry]] += product * coefficients[entry];
  }
}

}  // namespace fmm::fit
