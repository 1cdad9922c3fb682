#include "methods/harmonic/m2l/plane_wave.hpp"

#include <complex>
#include <numbers>

namespace fmm {
namespace {

using Block = WaveTables::Block;

/// The quadrature's error is largest where two boxes face each other, so their rms error is far below it.
double quadratureTolerance(HarmonicTruncation truncation) {
  return std::clamp(std::pow(10, 2 - digitsOf(truncation)), 3e-16, 1e-2);
}

/// `entry(i, j)` takes input i to output j.
template <class Entry>
Block makeBlock(Job& job, WaveTables& tables, Block::Run from, Block::Run to, Entry entry) {
  const size_t size = from.count * to.count;
  double* const data = tables.entries.emplace_back(2 * size, job.budget()).data();
  const Block block{from, to, {data, from.count, to.count, from.count}, {data + size, to.count, from.count, to.count}};
  for (size_t j = 0; j < to.count; ++j) {
    for (size_t i = 0; i < from.count; ++i)
      block.back(j, i) = block.forth(i, j) = entry(static_cast<int>(i), static_cast<int>(j));
  }
  return block;
}

/// Between the stages, a ring has a run for its even m and one for its odd m, with a cosine and a sine for each.
size_t spectrumIndex(const WaveTables& tables, size_t ring, int m, bool sine) {
  return 2 * ((2 * ring + m % 2) * (tables.azimuthal / 2 + 1) + m / 2) + (sine ? 1 : 0);
}

void addSumsOverDegrees(Job& job, WaveTables& tables, std::span<const WaveRing> rings) {
  for (int m = 0; m <= tables.azimuthal; ++m) {
    const auto first =
        static_cast<size_t>(std::ranges::lower_bound(rings, m, {}, &WaveRing::azimuthal) - rings.begin());
    double value = 0;
    const auto entry = [&](int i, int j) {
      const WaveRing& ring = rings[first + j];
      if (i > 0) return value *= ring.lambda / std::sqrt(i * (i + 2 * m));
      // Each of the two conversions takes the root of a wave's weight.
      value = std::sqrt((m > 0 ? 2 : 1) * ring.weight / ring.angles);
      for (int k = 1; k <= m; ++k) value *= ring.lambda / std::sqrt(2 * k * (2 * k - 1));
      return value;
    };
    Block block = makeBlock(
        job, tables, {tables.rowIndex(m, m), static_cast<size_t>(tables.order + 1 - m), 1},
        {spectrumIndex(tables, first, m, false), rings.size() - first, spectrumIndex(tables, 1, 0, false)}, entry);
    tables.overDegrees.push_back(block);
    block.from.first = tables.rowIndex(m, -m);
    ++block.to.first;
    if (m > 0) tables.overDegrees.push_back(block);
  }
}

/// `circle` holds e^(iα) all around. The even m make the waves' real parts, and the odd m their imaginary parts.
void addSumsOverAzimuths(Job& job, WaveTables& tables, size_t ring, int azimuthal, size_t firstWave,
                         std::span<const std::complex<double>> circle) {
  for (int odd = 0; odd < 2; ++odd) {
    const auto entry = [&](int i, int j) {
      const int m = i / 2 * 2 + odd;
      const std::complex<double> phase = circle[static_cast<size_t>(m) * j % circle.size()];
      return ((m + 1) / 2 % 2 == 0 ? 1 : -1) * (i % 2 == 0 ? phase.real() : phase.imag());
    };
    const size_t terms = 2 * static_cast<size_t>((azimuthal + 2 - odd) / 2);
    tables.overAzimuths.push_back(makeBlock(job, tables, {spectrumIndex(tables, ring, odd, false), terms, 1},
                                            {odd * tables.waves + firstWave, circle.size() / 2, 1}, entry));
  }
}

void setShifts(WaveTables& tables, size_t wave, double lambda, std::complex<double> direction) {
  // For the steps -3 to 3.
  std::array<std::complex<double>, 7> alongX, alongY;
  for (int step = 0; step <= 3; ++step) {
    alongX[3 - step] = std::conj(alongX[3 + step] = std::polar(1.0, lambda * step * direction.real()));
    alongY[3 - step] = std::conj(alongY[3 + step] = std::polar(1.0, lambda * step * direction.imag()));
  }
  for (size_t i = 0; i < 49; ++i) {
    const std::complex<double> phase = alongX[i % 7] * alongY[i / 7];
    tables.phaseTable[2 * i * tables.waves + wave] = phase.real();
    tables.phaseTable[(2 * i + 1) * tables.waves + wave] = phase.imag();
  }
  for (int z = 2; z <= 3; ++z) tables.decayTable[(z - 2) * tables.waves + wave] = std::exp(-lambda * z);
}

}  // namespace

WaveTables::WaveTables(Job& job, HarmonicTruncation truncation)
    : order(truncation.order), phaseTable(job.budget()), decayTable(job.budget()) {
  std::vector<WaveRing> rings = waveQuadrature(quadratureTolerance(truncation));
  for (WaveRing& ring : rings) {
    // It must not fall, so that the rings that need an m are one run.
    ring.azimuthal = azimuthal = std::clamp(ring.azimuthal, azimuthal, order);
    waves += ring.angles;
  }
  waves = (waves + 7) / 8 * 8;
  spectrumSize = spectrumIndex(*this, rings.size(), 0, false);
  phaseTable.assign(2 * waves * 49, 0.0);
  decayTable.assign(2 * waves, 0.0);

  addSumsOverDegrees(job, *this, rings);
  for (size_t k = 0, wave = 0; k < rings.size(); ++k) {
    std::vector<std::complex<double>> circle;
    const int angles = rings[k].angles;
    for (int j = 0; j < 2 * angles; ++j) circle.push_back(std::polar(1.0, std::numbers::pi * j / angles));
    addSumsOverAzimuths(job, *this, k, rings[k].azimuthal, wave, circle);
    for (int j = 0; j < angles; ++j) setShifts(*this, wave++, rings[k].lambda, circle[j]);
  }
}

PlaneWaveRepresentation::PlaneWaveRepresentation(Job& job, HarmonicRepresentation harmonic)
    : HarmonicRepresentation(std::move(harmonic)), quarterTurn_(tables(0).basis, tables(0).order) {
  for (int level = 0; level < levels(); ++level) {
    job.checkpoint();
    waveTables_.try_emplace(tables(level).order, job, tables(level));
  }
}

std::unique_ptr<Translator> PlaneWaveRepresentation::m2lTranslator(const std::shared_ptr<Budget>& budget) const {
  return withActiveIsa([&]<Isa isa>() { return makePlaneWaveTranslator<isa>(*this, budget); });
}

}  // namespace fmm
