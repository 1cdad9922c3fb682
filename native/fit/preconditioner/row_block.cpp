#include "fit/preconditioner/row_block.hpp"

#include <bit>

#include "base/task_checkpoint.hpp"
#include "fit/preconditioner/neighbours.hpp"
#include "fit/preconditioner/stencil.hpp"

namespace fmm::fit {
namespace {

/// Below this share of noise in the variance, smoothing a survivor saves no iterations.
constexpr double leastGain = 0.05;

/// Chooses the points of stencils, and their references.
class StencilLayout {
 public:
  StencilLayout(const System& system, ReadNumbers noise, size_t width)
      : system_(system),
        noise_(noise),
        search_(system.sites.tree, width - 1),
        width_(width),
        references_(system.monomialsOf(system.kernelDegree).count()),
        slots_(width + references_),
        values_(slots_.size() * references_) {}

  void lay(const RowRequest& request, Stencil& stencil) {
    // The candidates are the neighbours, the centre and the anchors.
    const auto neighbours = search_.nearest(request.centre, request.neighboursEnd);
    std::ranges::transform(neighbours, slots_.begin(), &NeighbourSearch::Neighbour::slot);
    slots_[centre()] = request.centre;
    std::copy_n(system_.anchors.begin(), references_, slots_.begin() + static_cast<ptrdiff_t>(width_));

    const auto& points = system_.sites.tree.points;
    const Monomials local{system_.monomials.dim, system_.kernelDegree, points[request.centre],
                          std::sqrt(neighbours.back().square)};
    const MatrixView polynomials{values_.data(), slots_.size(), references_, slots_.size()};
    for (size_t i = 0; i < slots_.size() && references_ > 0; ++i)
      local.evaluate(points[slots_[i]], &polynomials(i, 0), polynomials.stride);
    order_.clear();
    for (size_t k = 0; k < references_; ++k) {
      order_.push_back(referenceFor(polynomials.column(k)));
      pivotOn(polynomials, k, order_.back());
    }
    // Anchors crowd out the last neighbours.
    for (size_t i = 0; order_.size() < centre(); ++i) {
      if (std::ranges::count(std::span(order_).first(references_), i) == 0) order_.push_back(i);
    }
    order_.push_back(centre());
    for (size_t a = 0; a < width_; ++a) {
      stencil.slots[a] = slots_[order_[a]];
      for (size_t k = 0; k < references_; ++k) stencil.lagrange[k][a] = polynomials(order_[a], k);
    }
  }

 private:
  size_t centre() const { return width_ - 1; }

  /// A neighbour, unless they all but lie on a line, as on a survey track, and would have to extrapolate wildly.
  size_t referenceFor(const double* polynomial) const {
    const auto bestOf = [&](size_t begin, size_t end) {
      std::pair<double, size_t> best{0, begin};
      for (size_t i = begin; i < end; ++i) {
        const double merit = std::abs(polynomial[i]) * trustIn(noise_[slots_[i]], system_.profile);
        if (merit > best.first) best = {merit, i};
      }
      return best.second;
    };
    const size_t neighbour = bestOf(0, centre());
    const double pivot = std::abs(polynomial[neighbour]);
    if (pivot > std::max(1e-7, 1e-2 * std::abs(polynomial[centre()]))) return neighbour;
    const size_t anchor = bestOf(width_, slots_.size());
    return std::abs(polynomial[anchor]) > pivot ? anchor : neighbour;
  }

  const System& system_;
  ReadNumbers noise_;
  NeighbourSearch search_;
  size_t width_, references_;
  std::vector<uint32_t> slots_;
  std::vector<double> values_;
  std::vector<size_t> order_;
};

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

RowBlock::RowBlock(const System& system, ReadNumbers noise, size_t width, std::span<const RowRequest> requests)
    : width(width),
      rows(system.job.budget()),
      columns(system.job.budget()),
      coefficients(system.job.budget()),
      slots(system.job.budget()),
      products(system.job.budget()),
      sums(system.job.budget()) {
  const StencilProblem problem{system.profile, system.sites.tree.points, noise, width,
                               system.monomialsOf(system.kernelDegree).count()};
  StencilLayout layout(system, noise, width);
  Numbering numbering(requests.size() * width);
  Array<Stencil> stencils(StencilProblem::batch, system.job.budget());
  Numbers workspace(problem.workspace(), system.job.budget());
  rows.reserve(requests.size());
  columns.reserve(requests.size() * width);
  coefficients.reserve(requests.size() * width);

  for (size_t first = 0; first < requests.size(); first += stencils.size()) {
    const auto batch = std::span(stencils).first(std::min(stencils.size(), requests.size() - first));
    for (size_t i = 0; i < batch.size(); ++i) layout.lay(requests[first + i], batch[i]);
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
