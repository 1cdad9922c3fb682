// The diagonal steps of plane waves. Sources that reach the same siblings from the same side are added up first, which
// takes a family's 1,512 steps down to about 360.
#include "methods/harmonic/m2l/plane_wave.hpp"

#include <bit>

#include "methods/harmonic/m2l/wave_conversion.hpp"

namespace fmm::FMM_SIMD {
namespace {

/// to += from·phases, and with `Decays` times those real factors.
template <bool Decays>
void addShifted(double* to, const double* from, const double* phases, const double* decays, size_t waves) {
  for (size_t re = 0, im = waves; re < waves; re += lanes, im += lanes) {
    Vec real = load(from + re), imaginary = load(from + im);
    multiplyComplex(real, imaginary, load(phases + re), load(phases + im));
    store(to + re, load(to + re) + (Decays ? real * load(decays + re) : real));
    store(to + im, load(to + im) + (Decays ? imaginary * load(decays + re) : imaginary));
  }
}

/// Each call of add() must hold the transfers into one family, with those of a source in a row.
class PlaneWaveTranslator final : public Translator {
 public:
  PlaneWaveTranslator(const PlaneWaveRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : representation_(representation),
        conversion_(representation.quarterTurn(), budget),
        arrived_(budget),
        merged_(budget) {}

  void complete(int level, std::span<double* const> multipoles) override {
    begin(Translation::m2l, level);
    std::vector<Transfer> boxes;
    for (double* const multipole : multipoles) {
      if (multipole) boxes.push_back({multipole, multipole + firstWave_, {}});
    }
    convert(&WaveConversion::emit, boxes);
  }

  void begin(Translation /*kind*/, int level) override {
    tables_ = &representation_.waveTables(level);
    conversion_.use(*tables_);
    firstWave_ = representation_.localSize(level);
    setSize_ = 2 * tables_->waves;
  }

  void add(std::span<const Transfer> transfers) override {
    if (waiting_.size() + family > mostWaiting) finish();
    arrived_.resize(mostWaiting * directions * setSize_);
    departures_.clear();
    for (auto rest = transfers; !rest.empty();) {
      size_t count = 1;
      while (count < rest.size() && rest[count].from == rest[0].from) ++count;
      addDepartures(rest.first(count));
      rest = rest.subspan(count);
    }
    std::ranges::stable_sort(departures_, {}, &Departure::route);
    for (auto first = departures_.begin(); first != departures_.end();) {
      const auto last = std::ranges::upper_bound(first, departures_.end(), first->route, {}, &Departure::route);
      travelTogether({first, last});
      first = last;
    }
  }

  void finish() override {
    convert(&WaveConversion::absorb, waiting_);
    waiting_.clear();
  }

 private:
  static constexpr int directions = PlaneWaveRepresentation::directions;
  static constexpr size_t family = 8, mostWaiting = std::max<size_t>(Batch::size, family);

  /// One source's waves, bound for some siblings.
  struct Departure {
    /// Equal for the same direction, the same siblings and the same height above them.
    unsigned route;
    int direction;
    /// The source's transfers, and a bit for each that these waves serve.
    const Transfer* transfers;
    unsigned served;
  };

  void convert(decltype(&WaveConversion::emit) conversion, std::span<const Transfer> boxes) {
    for (size_t first = 0; first < boxes.size(); first += Batch::size)
      (conversion_.*conversion)(boxes.subspan(first, std::min<size_t>(Batch::size, boxes.size() - first)));
  }

  /// Where the waves for a local expansion gather.
  size_t placeOf(double* local) {
    const auto place = static_cast<size_t>(std::ranges::find(waiting_, local, &Transfer::to) - waiting_.begin());
    if (place < waiting_.size()) return place;
    double* const sets = &arrived_[place * directions * setSize_];
    std::fill_n(sets, directions * setSize_, 0.0);
    waiting_.push_back({sets, local, {}});
    return place;
  }

  /// Takes the direction that serves most of a source's transfers, until all are served.
  void addDepartures(std::span<const Transfer> transfers) {
    std::array<unsigned, directions> serves{};
    for (size_t i = 0; i < transfers.size(); ++i) {
      const Step step = transfers[i].step;
      for (size_t axis = 0; axis < 3; ++axis) {
        if (std::abs(step[axis]) > 1) serves[2 * axis + (step[axis] < 0 ? 1 : 0)] |= 1U << i;
      }
    }
    for (unsigned left = (1U << transfers.size()) - 1; left != 0;) {
      const auto stillServed = [&](unsigned set) { return std::popcount(set & left); };
      const auto best = static_cast<int>(std::ranges::max_element(serves, {}, stillServed) - serves.begin());
      Departure departure{0, best, transfers.data(), serves[best] & left};
      for (size_t i = 0; i < transfers.size(); ++i)
        departure.route |= (departure.served >> i & 1) << placeOf(transfers[i].to);
      departure.route = (departure.route * directions + departure.direction) * 4 + firstStep(departure)[2];
      departures_.push_back(departure);
      left &= ~departure.served;
    }
  }

  static Step firstStep(const Departure& departure) {
    return alongWaves(departure.direction, departure.transfers[std::countr_zero(departure.served)].step);
  }

  /// Shifts the sources sideways until they are in line with the first sibling, and their sum from there to each.
  void travelTogether(std::span<const Departure> group) {
    const Departure& leader = group.front();
    merged_.assign(setSize_, 0.0);
    for (const Departure& departure : group) {
      const auto [x, y, z] = firstStep(departure).along();
      const double* const waves = departure.transfers->from + firstWave_ + leader.direction * setSize_;
      addShifted<false>(merged_.data(), waves, tables_->phases(x, y), nullptr, tables_->waves);
    }
    const Step first = firstStep(leader);
    for (unsigned rest = leader.served; rest != 0; rest &= rest - 1) {
      const Transfer& transfer = leader.transfers[std::countr_zero(rest)];
      const auto [x, y, z] = alongWaves(leader.direction, transfer.step).along();
      addShifted<true>(&arrived_[(placeOf(transfer.to) * directions + leader.direction) * setSize_], merged_.data(),
                       tables_->phases(x - first[0], y - first[1]), tables_->decays(z), tables_->waves);
    }
  }

  const PlaneWaveRepresentation& representation_;
  WaveConversion conversion_;
  const WaveTables* tables_ = nullptr;
  size_t firstWave_ = 0, setSize_ = 0;
  /// From the waves that have arrived to the local expansions that wait for a full batch.
  std::vector<Transfer> waiting_;
  Array<double> arrived_, merged_;
  std::vector<Departure> departures_;
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
std::unique_ptr<Translator> makePlaneWaveTranslator<FMM_SIMD::thisIsa>(const PlaneWaveRepresentation& representation,
                                                                       const std::shared_ptr<Budget>& budget) {
  return std::make_unique<FMM_SIMD::PlaneWaveTranslator>(representation, budget);
}

}  // namespace fmm
