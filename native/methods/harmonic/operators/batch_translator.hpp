// Gathers transfers into batches. They wait in a queue for each table until there is one for every vector lane, so the
// table's entries are scalars that the whole batch shares.
#pragma once

#include "base/task_checkpoint.hpp"
#include "methods/harmonic/operators/small_product.hpp"
#include "methods/harmonic/operators/tables.hpp"
#include "passes/lanes.hpp"

namespace fmm::FMM_SIMD {

/// Puts the first `terms` numbers of each transfer's source into its lane. It may overrun by less than `lanes` packs.
template <int Parts, class V>
FMM_INLINE void gather(const Transfer* batch, int terms, Pack<Parts, V>* to) {
  gather<Parts>({batch, Pack<Parts, V>::size}, terms, reinterpret_cast<V*>(to));
}

/// The way back, which overruns `from` likewise.
template <int Parts, class V>
FMM_INLINE void scatter(Pack<Parts, V>* from, int terms, const Transfer* batch, int count) {
  FMM_UNROLL for (int j = 0; j < lanes - 1; ++j) from[terms + j] = Pack<Parts, V>::all(0);
  scatter<Parts>(reinterpret_cast<const V*>(from), terms, {batch, static_cast<size_t>(count)});
}

/// The Heading of each lane.
template <class Real>
struct HeadingsOf {
  Real cosine[BatchOf<Real>::size], sine[BatchOf<Real>::size], sign[BatchOf<Real>::size];
};
using Headings = HeadingsOf<double>;

template <int Dim, class Real = double>
FMM_INLINE HeadingsOf<Real> headingsOf(const HarmonicTables& tables, const Transfer* batch) {
  HeadingsOf<Real> headings;
  for (int lane = 0; lane < BatchOf<Real>::size; ++lane) {
    const Heading& heading = tables.headings[batch[lane].step];
    if (Dim > 1) headings.cosine[lane] = static_cast<Real>(heading.cosine);
    if (Dim > 1) headings.sine[lane] = static_cast<Real>(heading.sine);
    if (Dim != 2) headings.sign[lane] = static_cast<Real>(heading.sign);
  }
  return headings;
}

template <int Dim, int Size = Batch::size>
class BatchTranslator : public Translator {
 public:
  void finish() final {
    for (size_t table = 0; table < queues_.size(); ++table) {
      if (queues_[table].count > 0) flush(table);
    }
  }

 protected:
  BatchTranslator(size_t tables, const std::shared_ptr<Budget>& budget) : queues_(tables, budget) {}

  /// `tableOf` takes a transfer's step.
  template <class TableOf>
  FMM_INLINE void enqueue(std::span<const Transfer> transfers, TableOf tableOf) {
    Queue* const queues = queues_.data();
    for (const Transfer& transfer : transfers) {
      const size_t table = tableOf(transfer.step);
      Queue& queue = queues[table];
      queue.transfers[queue.count] = transfer;
      if (++queue.count == queue.transfers.size()) flush(table);
    }
  }

  /// The lanes from `count` on repeat the first, and must not be written back.
  virtual void translate(size_t table, const Transfer* batch, int count) = 0;

 private:
  struct Queue {
    /// Several batches, so that a large table is fetched once for all of them.
    std::array<Transfer, Dim == 3 ? 64 : 32> transfers;
    size_t count = 0;
  };

  [[gnu::noinline]] void flush(size_t table) {
    checkpointInTask();
    Queue& queue = queues_[table];
    for (size_t first = 0; first < queue.count; first += Size) {
      const size_t count = std::min<size_t>(Size, queue.count - first);
      std::fill(queue.transfers.begin() + first + count, queue.transfers.begin() + first + Size,
                queue.transfers[first]);
      translate(table, &queue.transfers[first], static_cast<int>(count));
    }
    queue.count = 0;
  }

  Array<Queue> queues_;
};

}  // namespace fmm::FMM_SIMD
