// Runs the translations of operators.hpp with one pair of boxes in each vector lane. Transfers wait in a queue for
// each table until they fill a batch, so the table's entries are scalars that the whole batch shares.
#pragma once

#include "expansions/harmonic.hpp"
#include "expansions/small_product.hpp"

namespace fmm::FMM_SIMD {

template <int Dim>
class Translator {
 public:
  Translator(const HarmonicRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : representation_(representation), queues_(representation.operators(0).across.size(), budget), scratch_(budget) {
    const int order = representation.operators(0).order;
    const size_t size = termCount(Dim, order + 1) + lanes, row = order + 1;
    scratch_.resize(2 * size + 6 * row);
    coefficients_ = scratch_.data();
    turned_ = coefficients_ + size;
    line_ = turned_ + size;
    phases_ = line_ + 2 * row;
    for (Queue& queue : queues_) queue.count = 0;
  }

  void begin(Move move, int level) {
    move_ = move;
    const int fromLevel = move == Move::up ? level + 1 : move == Move::down ? level - 1 : level;
    operators_ = &representation_.operators(std::min(level, fromLevel));
    fromOrder_ = representation_.operators(fromLevel).order;
    toOrder_ = representation_.operators(level).order;
    logWidth_ = Dim < 3 && move == Move::across ? representation_.logWidth(level) : 0;
  }

  void add(std::span<const Transfer> transfers) {
    for (const Transfer& transfer : transfers) {
      const Heading& heading = operators_->headings[transfer.offset];
      Queue& queue = queues_[heading.translation];
      const int lane = queue.count++;
      queue.from[lane] = transfer.from;
      queue.to[lane] = transfer.to;
      queue.cosine[lane] = heading.cosine;
      queue.sine[lane] = heading.sine;
      queue.sign[lane] = heading.sign;
      if (queue.count == Batch::size) flush(heading.translation);
    }
  }

  void finish() {
    for (size_t index = 0; index < queues_.size(); ++index) {
      Queue& queue = queues_[index];
      if (queue.count == 0) continue;
      for (int lane = queue.count; lane < Batch::size; ++lane) {
        queue.from[lane] = queue.from[0];
        queue.cosine[lane] = queue.sine[lane] = queue.sign[lane] = 0;
      }
      flush(index);
    }
  }

 private:
  struct Queue {
    double cosine[Batch::size], sine[Batch::size], sign[Batch::size];
    const double* from[Batch::size];
    double* to[Batch::size];
    int count;
  };

  FMM_INLINE static Batch loadBatch(const double* values) {
    return Batch::of([&](ptrdiff_t i) { return load(values + i * lanes); });
  }

  [[gnu::flatten, gnu::noinline]] void flush(size_t index) {
    Queue& queue = queues_[index];
    const Translation& translation = move_ == Move::across ? operators_->across[index]
                                     : move_ == Move::up   ? operators_->up
                                                           : operators_->down;
    const int terms = termCount(Dim, translation.degree);
    const int fromTerms = std::min(terms, termCount(Dim, fromOrder_)), toTerms = std::min(terms, termCount(Dim, toOrder_));
    gather(queue, fromTerms);
    for (int j = fromTerms; j < terms; ++j) coefficients_[j] = Batch::all(0);
    if constexpr (Dim == 3) {
      translateSolid(queue, translation);
    } else {
      translateSeries(queue, translation);
    }
    unrolled<lanes - 1>([&](auto j) { coefficients_[toTerms + j] = Batch::all(0); });
    scatter(queue, toTerms);
    queue.count = 0;
  }

  FMM_INLINE void gather(const Queue& queue, int terms) {
    unrolled<Batch::size / lanes>([&](auto part) {
      const double* from[lanes];
      unrolled<lanes>([&](auto i) { from[i] = queue.from[part * lanes + i]; });
      Batch* const to = coefficients_;
      for (ptrdiff_t j = 0; j < terms; j += lanes) {
        Vec block[lanes];
        unrolled<lanes>([&](auto i) { block[i] = load(from[i] + j); });
        transpose(block);
        unrolled<lanes>([&](auto i) { to[j + i].part[part] = block[i]; });
      }
    });
  }

  /// Several lanes may add to the same expansion. They do so one after the other.
  FMM_INLINE void scatter(const Queue& queue, int terms) {
    unrolled<Batch::size / lanes>([&](auto part) {
      const int count = queue.count - part * lanes;
      const Batch* const from = coefficients_;
      for (ptrdiff_t j = 0; j < terms; j += lanes) {
        Vec block[lanes];
        unrolled<lanes>([&](auto i) { block[i] = from[j + i].part[part]; });
        transpose(block);
        unrolled<lanes>([&](auto i) {
          if (i >= count) return;
          double* to = queue.to[part * lanes + i] + j;
          store(to, load(to) + block[i]);
        });
      }
    });
  }

  /// e^(imφ) for each m, as pairs of cosine and sine.
  FMM_INLINE void findPhases(const Queue& queue, int degree) {
    const Batch cosine = loadBatch(queue.cosine), sine = loadBatch(queue.sine);
    Batch real = cosine, imaginary = sine;
    for (ptrdiff_t m = 1; m <= degree; ++m) {
      phases_[2 * m] = real;
      phases_[2 * m + 1] = imaginary;
      multiplyComplex(real, imaginary, cosine, sine);
    }
  }

  FMM_INLINE void translateSeries(const Queue& queue, const Translation& translation) {
    const int degree = translation.degree;
    Batch* const c = coefficients_;
    Batch* const t = turned_;
    const Batch total = c[0];
    if constexpr (Dim == 1) {
      const Batch sign = loadBatch(queue.sign);
      for (int n = 1; n <= degree; n += 2) c[n] = c[n] * sign;
      multiply(translation.table.data(), degree + 1, degree + 1, {c, 1}, {t, 1});
      for (int k = 0; k <= degree; ++k) c[k] = k % 2 == 1 ? t[k] * sign : t[k];
    } else {
      findPhases(queue, degree);
      const Batch* const phase = phases_;
      for (int j = 2; j <= 2 * degree; j += 2) multiplyConjugate(c[j], c[j + 1], phase[j], phase[j + 1]);
      for (int part = 0; part < 2; ++part) multiply(translation.table.data(), degree + 1, degree + 1, {c + part, 2}, {t + part, 2});
      const double mirror = move_ == Move::across ? -1 : 1;
      c[0] = t[0];
      c[1] = Batch::all(0);
      for (int j = 2; j <= 2 * degree; j += 2) {
        Batch real = t[j], imaginary = t[j + 1] * mirror;
        multiplyComplex(real, imaginary, phase[j], phase[j + 1]);
        c[j] = real;
        c[j + 1] = imaginary;
      }
    }
    c[0] += total * logWidth_;
  }

  FMM_INLINE void translateSolid(const Queue& queue, const Translation& translation) {
    const int degree = translation.degree, azimuthal = translation.azimuthal;
    const double* table = translation.table.data();
    findPhases(queue, degree);
    // A step with z < 0 is taken backwards, which changes the sign of the odd degrees.
    const Batch sign = loadBatch(queue.sign);
    Batch* const phasesByParity[] = {phases_, phases_ + 2 * (degree + 1)};
    phasesByParity[0][0] = Batch::all(1);
    phasesByParity[1][0] = sign;
    for (int j = 2; j < 2 * (degree + 1); ++j) phasesByParity[1][j] = phases_[j] * sign;

    // Between the tilts, the coefficients stand in a square, so that both a degree and an m are evenly spaced:
    // the cosine of (n, m) in row n and column m, and the sine in row m - 1 and column n.
    const ptrdiff_t row = (degree + 1) | 1;
    Batch* const line = line_ + degree;
    for (int n = 0; n <= degree; ++n) {
      const Batch *from = coefficients_ + cosineIndex(n, 0), *phase = phasesByParity[n % 2];
      line[0] = from[0] * phase[0];
      for (ptrdiff_t m = 1; m <= n; ++m) {
        Batch real = from[m], imaginary = from[-m];
        multiplyConjugate(real, imaginary, phase[2 * m], phase[2 * m + 1]);
        line[m] = real;
        line[-m] = imaginary;
      }
      const int kept = std::min(n, azimuthal);
      table = multiply(table, kept + 1, n + 1, {line, 1}, {turned_ + n * row, 1});
      table = multiply(table, kept, n, {line - 1, -1}, {turned_ + n, row});
    }

    for (int m = 0; m <= azimuthal; ++m) {
      const int size = degree + 1 - m;
      const auto shoot = [&](Strided<Batch> along) {
        for (int i = 0; i < size; ++i) line_[i] = along[i];
        return multiply(table, size, size, {line_, 1}, along);
      };
      if (m > 0) shoot({turned_ + (m - 1) * row + m, 1});
      table = shoot({turned_ + m * row + m, row});
    }

    for (int n = 0; n <= degree; ++n) {
      Batch* to = coefficients_ + cosineIndex(n, 0);
      const Batch* phase = phasesByParity[n % 2];
      const int kept = std::min(n, azimuthal);
      table = multiply(table, n + 1, kept + 1, {turned_ + n * row, 1}, {to, 1});
      table = multiply(table, n, kept, {turned_ + n, row}, {to - 1, -1});
      to[0] = to[0] * phase[0];
      for (ptrdiff_t m = 1; m <= n; ++m) multiplyComplex(to[m], to[-m], phase[2 * m], phase[2 * m + 1]);
    }
  }

  const HarmonicRepresentation& representation_;
  Array<Queue> queues_;
  Array<Batch> scratch_;
  Batch *coefficients_, *turned_, *line_, *phases_;

  Move move_ = Move::across;
  const Operators* operators_ = nullptr;
  int fromOrder_ = 0, toOrder_ = 0;
  double logWidth_ = 0;
};

}  // namespace fmm::FMM_SIMD
