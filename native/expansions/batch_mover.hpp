// Gathers transfers into batches. They wait in a queue for each table until there is one for every vector lane, so the
// table's entries are scalars that the whole batch shares.
#pragma once

#include "base/task_checkpoint.hpp"
#include "expansions/operators.hpp"
#include "expansions/small_product.hpp"

namespace fmm::FMM_SIMD {

/// Puts the first `terms` numbers of each transfer's source into its lane. It may overrun by less than `lanes` packs.
FMM_INLINE void gather(const Transfer* batch, int terms, Batch* to) {
  for (int part = 0; part < Batch::parts; ++part) {
    const double* from[lanes];
    FMM_UNROLL for (int i = 0; i < lanes; ++i) from[i] = batch[part * lanes + i].from;
    for (ptrdiff_t j = 0; j < terms; j += lanes) {
      Vec block[lanes];
      FMM_UNROLL for (int i = 0; i < lanes; ++i) block[i] = load(from[i] + j);
      transpose(block);
      FMM_UNROLL for (int i = 0; i < lanes; ++i) to[j + i].part[part] = block[i];
    }
  }
}

/// The way back, which overruns `from` likewise. Lanes that add to the same expansion do so one after the other.
FMM_INLINE void scatter(Batch* from, int terms, const Transfer* batch, int count) {
  FMM_UNROLL for (int j = 0; j < lanes - 1; ++j) from[terms + j] = Batch::all(0);
  for (int part = 0; part * lanes < count; ++part) {
    double* to[lanes];
    FMM_UNROLL for (int i = 0; i < lanes; ++i) to[i] = batch[part * lanes + i].to;
    for (ptrdiff_t j = 0; j < terms; j += lanes) {
      Vec block[lanes];
      FMM_UNROLL for (int i = 0; i < lanes; ++i) block[i] = from[j + i].part[part];
      transpose(block);
      FMM_UNROLL for (int i = 0; i < lanes; ++i) {
        if (part * lanes + i < count) store(to[i] + j, load(to[i] + j) + block[i]);
      }
    }
  }
}

/// The Heading of each lane.
struct Headings {
  double cosine[Batch::size], sine[Batch::size], sign[Batch::size];
};

template <int Dim>
FMM_INLINE Headings headingsOf(const Operators& operators, const Transfer* batch) {
  Headings headings;
  for (int lane = 0; lane < Batch::size; ++lane) {
    const Heading& heading = operators.headings[batch[lane].offset];
    if (Dim > 1) headings.cosine[lane] = heading.cosine;
    if (Dim > 1) headings.sine[lane] = heading.sine;
    if (Dim != 2) headings.sign[lane] = heading.sign;
  }
  return headings;
}

template <int Dim>
class BatchMover : public Mover {
 public:
  void finish() final {
    for (size_t table = 0; table < queues_.size(); ++table) {
      if (queues_[table].count > 0) flush(table);
    }
  }

 protected:
  BatchMover(size_t tables, const std::shared_ptr<Budget>& budget) : queues_(tables, budget) {}

  /// `tableOf` takes a transfer's offset.
  template <class TableOf>
  FMM_INLINE void enqueue(std::span<const Transfer> transfers, TableOf tableOf) {
    Queue* const queues = queues_.data();
    for (const Transfer& transfer : transfers) {
      const size_t table = tableOf(transfer.offset);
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
    for (size_t first = 0; first < queue.count; first += Batch::size) {
      const size_t count = std::min<size_t>(Batch::size, queue.count - first);
      std::fill(queue.transfers.begin() + first + count, queue.transfers.begin() + first + Batch::size,
                queue.transfers[first]);
      translate(table, &queue.transfers[first], static_cast<int>(count));
    }
    queue.count = 0;
  }

  Array<Queue> queues_;
};

}  // namespace fmm::FMM_SIMD
