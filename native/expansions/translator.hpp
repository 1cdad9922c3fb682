// Gathers transfers into batches. They wait in a queue for each table until there is one for every vector lane, so the
// table's entries are scalars that the whole batch shares.
#pragma once

#include "expansions/harmonic.hpp"
#include "expansions/point_and_shoot.hpp"

namespace fmm::FMM_SIMD {

template <int Dim>
class Translator {
 public:
  Translator(const HarmonicRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : representation_(representation),
        queues_(representation.operators(0).across.size(), budget),
        coefficients_(paddedCount(Dim, representation.operators(0).order) + lanes, budget),
        arithmetic_(representation.operators(0).order, budget) {}

  void begin(Move move, int level) {
    move_ = move;
    const int fromLevel = move == Move::up ? level + 1 : move == Move::down ? level - 1 : level;
    operators_ = &representation_.operators(std::min(level, fromLevel));
    fromTerms_ = termCount(Dim, representation_.operators(fromLevel).order);
    toTerms_ = termCount(Dim, representation_.operators(level).order);
    logWidth_ = Dim < 3 && move == Move::across ? representation_.logWidth(level) : 0;
  }

  void add(std::span<const Transfer> transfers) {
    const ByOffset<Heading>& headings = operators_->headings;
    Queue* const queues = queues_.data();
    for (const Transfer& transfer : transfers) {
      const int index = headings[transfer.offset].translation;
      Queue& queue = queues[index];
      queue.transfers[queue.count] = transfer;
      if (++queue.count == queue.transfers.size()) flush(index);
    }
  }

  void finish() {
    for (size_t index = 0; index < queues_.size(); ++index) {
      if (queues_[index].count > 0) flush(index);
    }
  }

 private:
  struct Queue {
    /// Several batches, so that a large table is fetched once for all of them.
    std::array<Transfer, Dim == 3 ? 64 : 32> transfers;
    size_t count = 0;
  };

  void flush(size_t index) {
    Queue& queue = queues_[index];
    const Translation& translation = move_ == Move::across ? operators_->across[index]
                                     : move_ == Move::up   ? operators_->up
                                                           : operators_->down;
    for (size_t first = 0; first < queue.count; first += Batch::size) {
      const size_t count = std::min<size_t>(Batch::size, queue.count - first);
      // Idle lanes repeat the first, and are not written back.
      std::fill(queue.transfers.begin() + first + count, queue.transfers.begin() + first + Batch::size,
                queue.transfers[first]);
      translate(translation, &queue.transfers[first], static_cast<int>(count));
    }
    queue.count = 0;
  }

  [[gnu::noinline]] void translate(const Translation& translation, const Transfer* batch, int count) {
    Headings headings;
    for (int lane = 0; lane < Batch::size; ++lane) {
      const Heading& heading = operators_->headings[batch[lane].offset];
      if (Dim > 1) headings.cosine[lane] = heading.cosine;
      if (Dim > 1) headings.sine[lane] = heading.sine;
      if (Dim != 2) headings.sign[lane] = heading.sign;
    }
    // A child's order can be below its parent's.
    const int terms = termCount(Dim, translation.degree);
    const int fromTerms = std::min(terms, fromTerms_), toTerms = std::min(terms, toTerms_);
    Batch* const c = coefficients_.data();
    gather(batch, fromTerms, c);
    for (int j = fromTerms; j < terms; ++j) c[j] = Batch::all(0);
    const Batch totalCharge = c[0];
    arithmetic_.translate(translation, headings, move_ == Move::across, c);
    if (Dim < 3) c[0] += totalCharge * logWidth_;
    FMM_UNROLL for (int j = 0; j < lanes - 1; ++j) c[toTerms + j] = Batch::all(0);
    scatter(c, toTerms, batch, count);
  }

  FMM_INLINE static void gather(const Transfer* batch, int terms, Batch* to) {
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

  /// Several lanes may add to the same expansion. They do so one after the other.
  FMM_INLINE static void scatter(const Batch* from, int terms, const Transfer* batch, int count) {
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

  const HarmonicRepresentation& representation_;
  Array<Queue> queues_;
  Array<Batch> coefficients_;
  PointAndShoot<Dim> arithmetic_;

  Move move_ = Move::across;
  const Operators* operators_ = nullptr;
  int fromTerms_ = 0, toTerms_ = 0;
  double logWidth_ = 0;
};

}  // namespace fmm::FMM_SIMD
