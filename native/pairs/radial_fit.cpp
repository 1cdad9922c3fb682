#include "pairs/radial_fit.hpp"

#include <limits>
#include <map>

#include "base/precision.hpp"
#include "linalg/chebyshev_series.hpp"

namespace fmm {
namespace {

using Piece = RadialFunction::Piece;
constexpr size_t terms = RadialFunction::terms, degree = terms - 1;
constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// What a formula of a few dozen operations may lose.
constexpr double ownRounding = 1000 * epsilon;
/// Below this share of the range few pairs lie, and formulas like (1 - cos r)/r² lose their digits.
constexpr double remoteShare = 1e-5;
/// An octave that needs more pieces of one width is given up.
constexpr size_t mostPieces = 8192, mostRemotePieces = 128;

/// A piece that is not settled yet. After the first, they come in pairs of halves.
struct Trial {
  double low, high;
  /// The parent's misfit, and the function's size over the last ancestor that was wide for its distance.
  double misfitBefore, sizeNearby;
};

/// A trial's series, and what its samples say.
struct Fit {
  Piece piece;
  bool anyFinite, allFinite;
  double misfit;
  /// The largest magnitude, the same in the half where it is smaller, and the spread of the values.
  double size, smaller, rise;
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
  Fitter(Job& job, Script& script, const Sampling& sampling)
      : job_(job), script_(script), sampling_(sampling), pieces_(job.budget()), next_(job.budget()) {
    scan();
  }

  Array<Piece> run() && {
    next_.push_back({sampling_.nearest, sampling_.farthest, infinity, 0});
    Array<double> distances(job_.budget()), values(job_.budget());
    while (!next_.empty()) {
      const Array<Trial> trials = withoutHopeless();
      // An exact fit gives in only where it would soon be hopeless.
      crowded_ = trials.size() > (sampling_.exact ? mostPieces : mostRemotePieces) / 2;
      distances.clear();
      for (const Trial& trial : trials) {
        // The upper end belongs to the next piece.
        const double last = std::nextafter(trial.high, 0.0), half = (trial.high - trial.low) / 2;
        for (size_t i = 0; i < terms; ++i)
          distances.push_back(std::min(trial.low + half * (1 + cosineOfFraction(i, degree)), last));
      }
      values.resize(distances.size());
      askScript(job_, script_, sampling_.lengthExponent, distances, values);
      for (size_t i = 0; i < trials.size(); i += 2) {
        if (i % 1024 == 0) job_.checkpoint();
        const size_t j = std::min(i + 1, trials.size() - 1);
        const Fit lower = fitOf(trials[i], &values[i * terms]), upper = fitOf(trials[j], &values[j * terms]);
        // A kink spoils one half. If halving has helped neither, the misfit is the function's own noise.
        const bool stalled =
            lower.allFinite && upper.allFinite && std::min(lower.misfit, upper.misfit) > trials[i].misfitBefore / 4;
        settle(trials[i], lower, stalled);
        if (j > i) settle(trials[j], upper, stalled);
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
    scanned_.insert(scanned_.end(), sampling_.required.begin(), sampling_.required.end());
    std::ranges::sort(scanned_);
    scanValues_.resize(scanned_.size());
    askScript(job_, script_, sampling_.lengthExponent, scanned_, scanValues_);
    underflow_ = 1e-305 * std::max(largestScanned(0, sampling_.farthest), 1.0);
  }

  Range scannedIn(double low, double high) const {
    const auto placeOf = [&](double r) {
      return static_cast<uint32_t>(std::ranges::lower_bound(scanned_, r) - scanned_.begin());
    };
    return {placeOf(low), placeOf(high)};
  }

  double largestScanned(double low, double high) const {
    double largest = 0;
    for (auto [i, end] = scannedIn(low, high); i < end; ++i) {
      if (std::isfinite(scanValues_[i])) largest = std::max(largest, std::abs(scanValues_[i]));
    }
    return largest;
  }

  bool isRemote(const Trial& trial) const { return trial.high < remoteShare * sampling_.farthest; }

  Array<Trial> withoutHopeless() {
    // Both halves go by the upper one.
    const auto judge = [&](size_t i) { return next_[std::min(i | 1, next_.size() - 1)]; };
    std::map<int, size_t> byOctave;
    for (size_t i = 0; i < next_.size(); ++i) ++byOctave[std::ilogb(judge(i).high)];
    Array<Trial> kept(job_.budget());
    for (size_t i = 0; i < next_.size(); ++i) {
      if (byOctave[std::ilogb(judge(i).high)] > (isRemote(judge(i)) ? mostRemotePieces : mostPieces)) {
        pieces_.push_back(gapBetween(next_[i].low, next_[i].high));
      } else {
        kept.push_back(next_[i]);
      }
    }
    next_.clear();
    return kept;
  }

  Fit fitOf(const Trial& trial, const double* samples) const {
    const std::span values(samples, terms);
    Piece piece{trial.low, trial.high, {}, {}, 0};
    // Taking a constant off first makes the series of a constant exact.
    for (size_t k = 0; k < terms; ++k) {
      for (size_t i = 0; i < terms; ++i) piece.series[k] += cosineTransform[k][i] * (values[i] - values[degree / 2]);
    }
    piece.series[0] += values[degree / 2];

    const auto isFinite = [](double x) { return std::isfinite(x); };
    double halves[2]{};
    for (size_t i = 0; i < terms; ++i) halves[2 * i / terms] = std::max(halves[2 * i / terms], std::abs(values[i]));
    Fit fit{piece,
            std::ranges::any_of(values, isFinite),
            std::ranges::all_of(piece.series, isFinite),
            0,
            std::max(halves[0], halves[1]),
            std::min(halves[0], halves[1]),
            std::ranges::max(values) - std::ranges::min(values)};
    for (size_t k = terms - 3; k < terms; ++k) fit.misfit = std::max(fit.misfit, std::abs(piece.series[k]));
    const Range scanned = scannedIn(trial.low, trial.high);
    std::vector<double> fitted(scanned_.begin() + scanned.begin, scanned_.begin() + scanned.end);
    for (double& r : fitted) r = 2 * (r - trial.low) / (trial.high - trial.low) - 1;
    sumChebyshev(piece.series, fitted);
    for (size_t i = scanned.begin; i < scanned.end; ++i) {
      fit.anyFinite = fit.anyFinite || isFinite(scanValues_[i]);
      fit.allFinite = fit.allFinite && isFinite(scanValues_[i]);
      fit.misfit = std::max(fit.misfit, std::abs(fitted[i - scanned.begin] - scanValues_[i]) / 4);
    }
    return fit;
  }

  /// Accepts the piece, or has its halves tried.
  void settle(const Trial& trial, const Fit& fit, bool stalled) {
    const double width = trial.high - trial.low, middle = trial.low + width / 2;
    const bool divisible = middle > trial.low && middle < trial.high;
    if (!fit.anyFinite || (!fit.allFinite && !divisible)) return pieces_.push_back(gapBetween(trial.low, trial.high));
    const double sizeNearby = !fit.allFinite          ? 0
                              : width > trial.low / 4 ? fit.size
                                                      : std::max(fit.size, trial.sizeNearby);
    if (fit.allFinite && converges(trial, fit, sizeNearby, 0)) return accept(fit.piece, fit.misfit);
    if (fit.allFinite && isGoodEnough(trial, fit, sizeNearby, stalled)) {
      accept(fit.piece, fit.misfit);
      const double nearby = std::max(fit.size, largestScanned(trial.low / 16, 2 * trial.high));
      if (!isRemote(trial) && fit.misfit > ownRounding / 16 * nearby) pieces_.back().slack = 4 * fit.misfit / nearby;
      return;
    }
    const double before = fit.allFinite ? fit.misfit : trial.misfitBefore;
    next_.push_back({trial.low, middle, before, sizeNearby});
    next_.push_back({middle, trial.high, before, sizeNearby});
  }

  static bool spansOctaves(const Trial& trial) { return trial.high > 3 * trial.low; }

  /// Dozens of kinks, as in a function that is itself a table, look like noise at first, and take many pieces to
  /// follow.
  bool isGoodEnough(const Trial& trial, const Fit& fit, double sizeNearby, bool stalled) const {
    const bool crowded = crowded_ || isRemote(trial), isKink = fit.misfit > trial.misfitBefore / 64;
    const bool mayBeNoise =
        crowded || !sampling_.exact || fit.misfit <= ownRounding * largestScanned(trial.low / 16, 2 * trial.high);
    return (stalled && mayBeNoise && isNoise(trial, fit)) ||
           (crowded_ && isKink && !sampling_.slope && converges(trial, fit, sizeNearby, 1e-4 * sampling_.tolerance));
  }

  bool converges(const Trial& trial, const Fit& fit, double sizeNearby, double accuracy) const {
    // Clusters see only the smallest distances, so a piece must be as accurate in each of its octaves.
    for (double r = trial.low; spansOctaves(trial) && r < trial.high / 2; r *= 2) {
      const double local = largestScanned(r, 2 * r);
      if (std::max(fit.misfit, epsilon * fit.size) > std::max(accuracy, 8 * epsilon) * local + underflow_) return false;
    }
    // The rounding of r counts too, but not at a jump, which would pass for a steep slope.
    const double steepness = trial.high / (trial.high - trial.low) * fit.rise;
    const double rounding = std::min(2 * epsilon * (fit.size + steepness), 1e-12 * sizeNearby) + underflow_;
    // The smaller half sets the scale, so that a fading tail keeps its relative accuracy.
    return fit.misfit <= std::max(accuracy * fit.smaller, rounding);
  }

  /// A formula can cancel near 0, and where it fades out. The plan checks later whether that noise matters.
  bool isNoise(const Trial& trial, const Fit& fit) const {
    if (spansOctaves(trial)) return false;
    const double nearZero = isRemote(trial) ? 1e-3 : 8 * epsilon * sampling_.farthest / trial.high;
    return fit.misfit <= std::max(sampling_.tolerance / 16, nearZero) * fit.size ||
           fit.misfit <= 64 * epsilon * largestScanned(trial.low / 16, 2 * trial.high);
  }

  void accept(Piece piece, double misfit) {
    double size = 0;
    for (const double coefficient : piece.series) size += std::abs(coefficient);
    piece.error = 2 * misfit + 2 * epsilon * size;
    // Terms that are only noise would dominate the slope.
    for (size_t k = degree; k > 0 && std::abs(piece.series[k]) <= epsilon / 2 * size; --k) piece.series[k] = 0;
    differentiateChebyshev(piece.series, piece.slopeSeries);
    pieces_.push_back(piece);
  }

  Job& job_;
  Script& script_;
  const Sampling& sampling_;
  /// Whether many pieces are on trial at once.
  bool crowded_ = false;
  /// Differences this small come from subnormal numbers inside the function.
  double underflow_ = 0;
  std::vector<double> scanned_, scanValues_;
  Array<Piece> pieces_;
  Array<Trial> next_;
};

}  // namespace

void askScript(Job& job, Script& script, int lengthExponent, std::span<const double> distances,
               std::span<double> values) {
  // One block on a line, with the distances as its targets and one source at 0.
  script.open();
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

Array<Piece> fitPieces(Job& job, Script& script, const Sampling& sampling) {
  return Fitter(job, script, sampling).run();
}

Piece gapBetween(double low, double high) {
  Piece gap{low, high, {}, {}, 0};
  gap.series.fill(std::numeric_limits<double>::quiet_NaN());
  gap.slopeSeries = gap.series;
  return gap;
}

}  // namespace fmm
