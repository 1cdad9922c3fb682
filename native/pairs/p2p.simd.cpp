// Cuts the columns into tiles, and sums each with floats if they are allowed and can resolve it.
#include "pairs/p2p.hpp"

#include <stdexcept>

#include "base/task_checkpoint.hpp"
#include "pairs/tile_feeder.hpp"

namespace fmm::FMM_SIMD {
namespace {

class TiledP2P final : public P2P {
 public:
  TiledP2P(const P2PSpec& spec, const PairArrays& arrays, const std::shared_ptr<Budget>& budget)
      : spec_(spec),
        arrays_(arrays),
        budget_(budget),
        reactionPlanes_(spec.pairing == Pairing::mutual ? arrays.inputs * spec.quantities.fields() : 0) {
    const auto findLoop = spec.kernel.form->findLoop;
    const P2PLoop cheapest = findLoop(spec, arrays.inputs);
    if (cheapest.withFloats) withFloats_.emplace(spec, cheapest, arrays_, budget);
    lastResort_ = findLoop({spec.kernel, spec.quantities, spec.pairing, inDoubles(spec.precision)}, arrays.inputs);
    if (!lastResort_.withDoubles) throw std::logic_error("no P2P loop for this kernel, dimension and derivatives");
    const int planes = spec.quantities.dim + arrays.inputs * spec.quantities.strengths() + reactionPlanes_;
    capacity_ = planes <= (withFloats_ ? 13 : 8) ? tileCapacity : tileCapacity / 2;
  }

  void add(Range rows, std::span<const SourceRun> columns, size_t apart, Reactions* reactions) override {
    if (rows.empty()) return;
    if (withFloats_) withFloats_->setRows(rows);
    int64_t total = 0, done = 0;
    for (const Range range : columns) total += range.size();
    size_t count = 0;
    uint32_t size = 0;
    for (SourceRun rest : columns) {
      while (!rest.empty()) {
        const uint32_t taken = std::min(rest.size(), capacity_ - size);
        pieces_[count++] = {{rest.begin, rest.begin + taken}, rest.image};
        rest.begin += taken;
        size += taken;
        if (size < capacity_ && done + size < total) continue;
        const auto apartHere = static_cast<int>(std::clamp<int64_t>(static_cast<int64_t>(apart) - done, 0, size));
        addTile(rows, {{pieces_, count}, apartHere, total - rows.size() - done}, reactions);
        done += size;
        count = size = 0;
        checkpointInTask();
      }
    }
  }

  void deliver(Reactions& reactions) override {
    const double* values = reactions.values.data();
    for (const Range range : reactions.ranges) {
      for (int plane = 0; plane < reactionPlanes_; ++plane, values += range.size()) {
        addRun(arrays_.fields[plane] + range.begin, values, range.size());
      }
    }
    reactions.ranges.clear();
    reactions.values.clear();
  }

 private:
  /// Which loop sums a tile depends on that tile alone, so results repeat however the tasks are shared out.
  void addTile(Range rows, const TileColumns& columns, Reactions* reactions) {
    if (withFloats_ && withFloats_->add(columns, reactions)) return;
    if (!withDoubles_) withDoubles_.emplace(spec_, lastResort_, arrays_, budget_);
    withDoubles_->setRows(rows);
    withDoubles_->add(columns, reactions);
  }

  P2PSpec spec_;
  PairArrays arrays_;
  std::shared_ptr<Budget> budget_;
  int reactionPlanes_;
  uint32_t capacity_;
  std::optional<TileFeeder<float>> withFloats_;
  P2PLoop lastResort_;
  std::optional<TileFeeder<double>> withDoubles_;
  SourceRun pieces_[tileCapacity];
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
std::unique_ptr<P2P> makeP2PFor<FMM_SIMD::thisIsa>(const P2PSpec& spec, const PairArrays& arrays,
                                                   const std::shared_ptr<Budget>& budget) {
  return std::make_unique<FMM_SIMD::TiledP2P>(spec, arrays, budget);
}

}  // namespace fmm
