// A kernel as a matrix whose entries can be asked for, block by block.
#pragma once

#include <functional>
#include <numeric>
#include <span>

#include "geometry/tree.hpp"
#include "pairs/kernel.hpp"
#include "pairs/script.hpp"

namespace fmm {

/// The entry of `targets[i]` and `sources[j]`, both slots, goes to values[i·targetStep + j·sourceStep].
struct EntryBlock {
  std::span<const uint32_t> targets, sources;
  double* values;
  size_t targetStep, sourceStep;

  size_t size() const { return targets.size() * sources.size(); }
  double& at(size_t i, size_t j) const { return values[i * targetStep + j * sourceStep]; }
};

inline Array<uint32_t> everySlot(Job& job, const PointSet& set) {
  Array<uint32_t> slots(set.slots(), job.budget());
  std::iota(slots.begin(), slots.end(), 0U);
  return slots;
}

/// The caller's own coordinates of each slot.
class CallerPoints {
 public:
  CallerPoints(Job& job, const PointSet& set, const Normalisation& normalise);

  size_t size() const { return values_.size() / dim_; }
  std::span<const double> operator[](size_t slot) const { return {&values_[slot * dim_], dim_}; }
  /// As in "point 7 of sources (0.5, 1)".
  std::string describe(const char* name, size_t slot) const;

 private:
  const PointSet& set_;
  size_t dim_;
  Array<double> values_;
};

class KernelMatrix {
 public:
  KernelMatrix(Job& job, const Kernel& kernel, const Points& points, const Normalisation& normalise, Script* script);

  /// A value that is not finite becomes 0 between coincident points, and throws Failure::kernel between others.
  void fill(std::span<const EntryBlock> blocks) const;
  /// Throws Failure::accuracy if a filled entry is so large that weighted sums of such entries could overflow.
  void requireCompressible(const EntryBlock& block) const;

 private:
  void fillByScript(std::span<const EntryBlock> pieces) const;
  std::span<const EntryBlock> pack(std::span<const EntryBlock>& pieces, Script::Batch& batch) const;
  void unpack(std::span<const EntryBlock> pieces, const Script::Batch& batch) const;
  void settleNonFinite(const EntryBlock& block) const;
  std::string describePair(uint32_t target, uint32_t source) const;
  const CallerPoints& targets() const { return separateTargets_ ? *separateTargets_ : sources_; }

  Job& job_;
  CallerPoints sources_;
  std::optional<CallerPoints> separateTargets_;
  Script* script_;
  Formula formula_;
};

/// `entry(target, source)` takes two slots.
template <class Entry>
Formula entryByEntry(Entry entry) {
  return [entry](const EntryBlock& block) {
    for (size_t j = 0; j < block.sources.size(); ++j) {
      for (size_t i = 0; i < block.targets.size(); ++i) block.at(i, j) = entry(block.targets[i], block.sources[j]);
    }
  };
}

inline double distanceBetween(std::span<const double> x, std::span<const double> y) {
  if (x.size() == 1) return std::abs(x[0] - y[0]);
  return std::hypot(x[0] - y[0], x[1] - y[1], x.size() == 3 ? x[2] - y[2] : 0);
}

/// The Entries::formula of a kernel whose entry at two points is `Entry(x, y)`.
template <double (*Entry)(std::span<const double> x, std::span<const double> y)>
Formula formulaOf(Job& /*job*/, const Kernel& /*kernel*/, const CallerPoints& targets, const CallerPoints& sources) {
  return entryByEntry([&](uint32_t target, uint32_t source) { return Entry(targets[target], sources[source]); });
}

}  // namespace fmm
