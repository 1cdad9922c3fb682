#include "kernels/radial_fit.hpp"

#include <limits>
#include <map>

#include "linalg/chebyshev_series.hpp"

namespace fmm {
namespace {

using Piece = RadialFunction::Piece;
constexpr size_t terms = RadialFunction::terms, degree = terms - 1;
constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// Below this share of the range few pairs lie, and formulas like (1 - cos r)/r² lose their digits.
constexpr double remoteShare = 1e-5;
/// An octave that needs more pieces of one width is given up.
constexpr size_t mostPieces = 8192, mostRemotePieces = 128;

/// A piece that is not settled yet.
struct Trial {
  double low, high;
  /// The parent's misfit, and the function's size over the last ancestor that was wide for its distance.
  double misfitBefore, sizeNearby;
};

/// Row k turns the values at the extrema of the last Chebyshev polynomial into coefficient k.
const auto cosineTransform = [] {
  std::array<std::array<double, terms>, terms> matrix{};
  const auto weight = [](size_t i) { return i == 0 || i == degree ? 0.5 : 1; };
  for (size_t k = 0; k < terms; ++k) {
    for (size_t i = 0; i < terms; ++i)
      matrix[k][i] = 2 * weight(k) * weight(i) * cosineOfFraction(k * i, degree) / degree;
  }
  return matrix;
}();

class Fitter {
 public:
  Fitter(Job& job, Script& script, const Sampling& sampling, double accuracy)
      : job_(job),
        script_(script),
        sampling_(sampling),
        accuracy_(accuracy),
        pieces_(job.budget()),
        next_(job.budget()) {
    scan();
  }

  Array<Piece> run() && {
    next_.push_back({sampling_.nearest, sampling_.farthest, std::numeric_limits<double>::infinity(), 0});
    Array<double> distances(job_.budget()), values(job_.budget());
    while (!next_.empty()) {
      const Array<Trial> trials = withoutHopeless();
      distances.clear();
      for (const Trial& trial : trials) {
        // The upper end belongs to the next piece.
        const double last = std::nextafter(trial.high, 0.0), half = (trial.high - trial.low) / 2;
        for (size_t i = 0; i < terms; ++i)
          distances.push_back(std::min(trial.low + half * (1 + cosineOfFraction(i, degree)), last));
      }
      values.resize(distances.size());
      askScript(job_, script_, sampling_.lengthExponent, distances, values);
      for (size_t i = 0; i < trials.size(); ++i) {
        if (i % 1024 == 0) job_.checkpoint();
        settle(trials[i], std::span(values).subspan(i * terms, terms));
      }
    }
    return std::move(pieces_);
  }

 private:
  /// Samples that every piece must agree with, so that a narrow feature cannot hide between its nodes.
  void scan() {
    constexpr int evenSteps = 4096, stepsPerOctave = 8;
    const double step = (sampling_.farthest - sampling_.nearest) / evenSteps;
    for (int i = 0; i < evenSteps; ++i) scanned_.push_back(sampling_.nearest + (i + 0.382) * step);
    const double octaves = std::log2(sampling_.farthest / sampling_.nearest);
    for (int i = 1; i < octaves * stepsPerOctave; ++i)
      scanned_.push_back(sampling_.nearest * std::exp2(static_cast<double>(i) / stepsPerOctave));
    std::ranges::sort(scanned_);
    scanValues_.resize(scanned_.size());
    askScript(job_, script_, sampling_.lengthExponent, scanned_, scanValues_);
  }

  bool isRemote(const Trial& trial) const { return trial.high < remoteShare * sampling_.farthest; }

  Array<Trial> withoutHopeless() {
    std::map<int, size_t> byOctave;
    for (const Trial& trial : next_) ++byOctave[std::ilogb(trial.high)];
    Array<Trial> kept(job_.budget());
    for (const Trial& trial : next_) {
      if (byOctave[std::ilogb(trial.high)] > (isRemote(trial) ? mostRemotePieces : mostPieces)) {
        pieces_.push_back(gapBetween(trial.low, trial.high));
      } else {
        kept.push_back(trial);
      }
    }
    next_.clear();
    return kept;
  }

  /// Accepts the piece, or has its halves tried.
  void settle(const Trial& trial, std::span<const double> values) {
    Piece piece{trial.low, trial.high, {}, {}, 0};
    // Taking a constant off first makes the series of a constant exact.
    for (size_t k = 0; k < terms; ++k) {
      for (size_t i = 0; i < terms; ++i) piece.series[k] += cosineTransform[k][i] * (values[i] - values[degree / 2]);
    }
    piece.series[0] += values[degree / 2];

    const auto isFinite = [](double x) { return std::isfinite(x); };
    bool anyFinite = std::ranges::any_of(values, isFinite), allFinite = std::ranges::all_of(piece.series, isFinite);
    double misfit = 0;
    for (size_t k = terms - 3; k < terms; ++k) misfit = std::max(misfit, std::abs(piece.series[k]));
    for (size_t i = std::ranges::lower_bound(scanned_, trial.low) - scanned_.begin();
         i < scanned_.size() && scanned_[i] < trial.high; ++i) {
      anyFinite = anyFinite || isFinite(scanValues_[i]);
      allFinite = allFinite && isFinite(scanValues_[i]);
      misfit = std::max(misfit, std::abs(piece.value(scanned_[i]) - scanValues_[i]) / 4);
    }

    const double middle = trial.low + (trial.high - trial.low) / 2;
    const bool divisible = middle > trial.low && middle < trial.high;
    if (!anyFinite || (!allFinite && !divisible)) return pieces_.push_back(gapBetween(trial.low, trial.high));
    double sizeNearby = 0;
    if (allFinite && isResolved(trial, values, misfit, sizeNearby)) return accept(piece, misfit);
    const double before = allFinite ? misfit : trial.misfitBefore;
    next_.push_back({trial.low, middle, before, sizeNearby});
    next_.push_back({middle, trial.high, before, sizeNearby});
  }

  bool isResolved(const Trial& trial, std::span<const double> values, double misfit, double& sizeNearby) const {
    double halves[2]{};
    for (size_t i = 0; i < terms; ++i) halves[i / 9] = std::max(halves[i / 9], std::abs(values[i]));
    const auto [smaller, size] = std::minmax(halves[0], halves[1]);
    const double width = trial.high - trial.low, rise = std::ranges::max(values) - std::ranges::min(values);
    sizeNearby = width > trial.low / 4 ? size : std::max(size, trial.sizeNearby);
    // The rounding of r counts too, but not at a jump, which would pass for a steep slope.
    const double rounding = std::min(2 * epsilon * (size + trial.high / width * rise), 1e-12 * sizeNearby) + 1e-305;
    // The smaller half sets the scale, so that a fading tail keeps its relative accuracy.
    if (misfit <= std::max(accuracy_ * smaller, rounding)) return true;
    // If halving no longer helps, the misfit is the function's own noise.
    if (misfit <= 0.6 * trial.misfitBefore) return false;
    if (sampling_.slope) return misfit <= 1e-5 * sampling_.tolerance * size;
    const double cancellation = 8 * epsilon * sampling_.farthest / trial.high;
    return misfit <= (isRemote(trial) ? 1e-3 * sizeNearby : std::max(sampling_.tolerance / 16, cancellation) * size);
  }

  void accept(Piece piece, double misfit) {
    double size = 0;
    for (const double coefficient : piece.series) size += std::abs(coefficient);
    piece.error = 2 * misfit + 2 * epsilon * size;
    // Terms that are only noise would dominate the slope.
    std::array<double, terms> kept = piece.series;
    for (size_t k = degree; k > 0 && std::abs(kept[k]) <= epsilon / 2 * size; --k) kept[k] = 0;
    differentiateChebyshev(kept, piece.slopeSeries);
    pieces_.push_back(piece);
  }

  Job& job_;
  Script& script_;
  const Sampling& sampling_;
  double accuracy_;
  std::vector<double> scanned_, scanValues_;
  Array<Piece> pieces_;
  Array<Trial> next_;
};

}  // namespace

void askScript(Job& job, Script& script, int lengthExponent, std::span<const double> distances,
               std::span<double> values) {
  // One block on a line, with the distances as its targets and one source at 0.
  Script::Batch& batch = script.batches[0];
  for (size_t first = 0; first < distances.size();) {
    const size_t count = std::min(distances.size() - first, batch.request.size() - 3);
    batch.request[0] = static_cast<double>(count);
    batch.request[1] = 1;
    for (size_t i = 0; i < count; ++i) batch.request[2 + i] = std::ldexp(distances[first + i], lengthExponent);
    batch.request[2 + count] = 0;
    batch.blocks = 1;
    script.ask(0);
    script.wait();
    job.checkpoint();
    std::copy_n(batch.reply.data(), count, &values[first]);
    first += count;
  }
}

Array<Piece> fitPieces(Job& job, Script& script, const Sampling& sampling, double accuracy) {
  return Fitter(job, script, sampling, accuracy).run();
}

Piece gapBetween(double low, double high) {
  Piece gap{low, high, {}, {}, 0};
  gap.series.fill(std::numeric_limits<double>::quiet_NaN());
  gap.slopeSeries = gap.series;
  return gap;
}

}  // namespace fmm
