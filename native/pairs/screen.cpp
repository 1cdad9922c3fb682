// All series here are in u = 1 - r²/cutoff², in which the bump and the potentials have terms of one sign.
#include "pairs/screen.hpp"

#include <numeric>

#include "base/cylinder.hpp"
#include "linalg/chebyshev_series.hpp"

namespace fmm {
namespace {

/// Each term comes from dozens of products, whose rounding would otherwise show in the last digits of a sum.
using Series = std::vector<Extended>;

/// The terms of kaiser(nu, square·u), for as long as they matter up to u = 1.
Series kaiserSeries(double nu, Extended square) {
  Series terms{1};
  for (Extended j = 1, sum = 1; j * j < square / 4 || terms.back() > 1e-20 * sum; ++j) {
    terms.push_back(terms.back() * square / (4 * j * (j + nu)));
    sum += terms.back();
  }
  return terms;
}

Extended sumOf(const Series& series) { return std::accumulate(series.begin(), series.end(), Extended{0}); }

/// The solution of ∇²f - screening·f = scale·source in the unit ball that is `edge` on its surface. Term by term,
///
///   4(j + 1)(j + 2)·fⱼ₊₂ - (j + 1)(4j + 2·dim)·fⱼ₊₁ - screening·fⱼ = scale·sourceⱼ.
///
/// Elimination from the highest term down finds the solution that is regular at the centre.
Series solveInBall(int dim, double screening, Extended scale, const Series& source, Extended edge) {
  const size_t count = source.size() + 1 + static_cast<size_t>(2 * std::sqrt(screening));
  // fⱼ₊₁ = ratios[j]·fⱼ + offsets[j].
  Series ratios(count), offsets(count), f{edge};
  for (size_t j = count - 1; j-- > 0;) {
    const auto next = static_cast<double>(j + 1);
    const Extended above = 4 * next * (next + 1), pivot = next * (4 * next - 4 + 2 * dim) - above * ratios[j + 1];
    ratios[j] = -screening / pivot;
    offsets[j] = (above * offsets[j + 1] - (j < source.size() ? scale * source[j] : 0)) / pivot;
  }
  for (size_t j = 0; j + 1 < count; ++j) f.push_back(ratios[j] * f[j] + offsets[j]);
  return f;
}

void addMultiple(Series& sum, Extended factor, const Series& series) {
  for (size_t j = 0; j < series.size(); ++j) sum[j] += factor * series[j];
}

/// f₀ = f and fₖ₊₁ = fₖ'/r, as in term.hpp.
std::array<double, 4> factorsOf(const Series& series, double u, double cutoff) {
  // Horner's scheme gives the derivatives over their factorials.
  std::array<Extended, 4> f{};
  for (size_t j = series.size(); j-- > 0;)
    f = {f[0] * u + series[j], f[1] * u + f[0], f[2] * u + f[1], f[3] * u + f[2]};
  std::array<double, 4> factors{};
  Extended scale = 1;
  for (size_t k = 0; k < f.size(); ++k) {
    factors[k] = static_cast<double>(f[k] * scale);
    scale *= -2 * static_cast<Extended>(k + 1) / (cutoff * cutoff);
  }
  return factors;
}

/// Interpolates each factor, and drops the terms that are small in all.
std::vector<std::array<double, 4>> fitted(const std::array<std::vector<double>, 4>& values, double error) {
  std::array<std::vector<double>, 4> series;
  size_t terms = 1;
  for (size_t k = 0; k < series.size(); ++k) {
    series[k] = chebyshevThrough(values[k]);
    // The higher factors are needed only where the sharpness has allowed for them.
    const double centre = values[k].back(), edge = values[k].front();
    const double small =
        std::max(error * std::pow(4, k) * std::abs(centre - edge), unitRoundoff / 2 * std::hypot(centre, edge));
    while (terms + 1 < series[k].size() && std::abs(series[k][terms]) + std::abs(series[k][terms + 1]) > small) ++terms;
  }
  std::vector<std::array<double, 4>> powers(terms);
  for (size_t k = 0; k < series.size(); ++k) {
    const std::vector<double> rising = powersOfChebyshev(std::span(series[k]).first(terms));
    for (size_t j = 0; j < terms; ++j) powers[terms - 1 - j][k] = rising[j];
  }
  return powers;
}

/// The same polynomials in powers of x - 1, by repeated synthetic division.
Screen::Powers<float> aboutTheEdge(Screen::Powers<double> powers) {
  Screen::Powers<float> shifted(powers.size());
  for (size_t end = powers.size(); end > 0; --end) {
    for (size_t k = 0; k < 4; ++k) {
      for (size_t j = 1; j < end; ++j) powers[j][k] += powers[j - 1][k];
      shifted[end - 1][k] = static_cast<float>(powers[end - 1][k]);
    }
  }
  return shifted;
}

}  // namespace

Screen::Screen(const Kernel& kernel, double cutoff, double sharpness)
    : cutoff(cutoff),
      sharpness(sharpness),
      isBiharmonic_(kernel.form->periodicity.equation == Periodicity::biharmonic) {
  const int dim = kernel.form->space();
  const double nu = dim / 2.0, ball = dim == 3 ? 4 * std::numbers::pi / 3 : std::numbers::pi;
  const double area = cutoff * cutoff, screening = std::norm(kernel.wavenumber()) * area;
  const Extended square = static_cast<Extended>(sharpness) * sharpness;
  // With this mass, the bump leaves the kernel outside it as it is.
  const Extended mass = sumOf(kaiserSeries(nu, square + screening));
  spread_ = static_cast<double>(area * sumOf(kaiserSeries(nu + 1, square)) / (4 * (nu + 1) * mass));
  transform_ = kaiserSeries(nu, square);
  std::ranges::reverse(transform_);
  for (Extended& term : transform_) term /= mass;

  const Series bump = kaiserSeries(0, square);
  const Extended strength = kernel.flux() / std::pow(cutoff, dim - 2) / (ball * mass);
  double edge = dim == 3 ? 1 / cutoff : 0;
  if (!kernel.form->smoothFactors) kernel.sample({&area, 1}, &edge);
  Series harmonic = solveInBall(dim, screening, -strength, bump, edge), biharmonic;
  if (isBiharmonic_) {
    // A bump adds spread·∇² to a biharmonic function. So it takes the bump less that much of its Laplacian.
    biharmonic = solveInBall(dim, 0, 2 * area, harmonic, cutoff + 2 * spread_ / cutoff);
    addMultiple(biharmonic, -2 * spread_, harmonic);
    addMultiple(harmonic, spread_ * strength / area, bump);
  }

  const auto nodes = static_cast<size_t>(sharpness + std::sqrt(screening)) + 8;
  std::array<std::vector<double>, 4> values;
  for (size_t i = 0; i < nodes; ++i) {
    const double u = (1 - chebyshevNode(i, nodes)) / 2;
    const Potentials potentials{area * (1 - u), factorsOf(harmonic, u, cutoff), factorsOf(biharmonic, u, cutoff)};
    const auto factors =
        kernel.form->smoothFactors ? kernel.form->smoothFactors(kernel, potentials) : potentials.harmonic;
    for (size_t k = 0; k < factors.size(); ++k) values[k].push_back(factors[k]);
  }
  powers.first = fitted(values, 0.1 / kaiser(nu, sharpness * sharpness));
  powers.second = aboutTheEdge(powers.first);
}

double Screen::sharpnessFor(const Kernel& kernel, int derivatives, double error) {
  const bool isBiharmonic = kernel.form->periodicity.equation == Periodicity::biharmonic;
  const int steepness = std::max(derivatives + (kernel.form->isOdd ? 1 : 0) - 1, 0) + (isBiharmonic ? 2 : 0);
  // The transform ends at 1/kaiser(dim/2, c²), which is about c²·e^-c in 3-D. Each derivative but the first adds about
  // c/6 to that, as measured against sharper screens.
  double c = 10;
  for (int step = 0; step < 4; ++step)
    c = std::max(-std::log(error) + std::log(c) * (kernel.form->space() + 1) / 2 - 2 + steepness * std::log(c / 6),
                 8.0);
  return c;
}

double Screen::transform(double square) const {
  const Extended u = 1 - static_cast<Extended>(square) * std::pow(cutoff / sharpness, 2);
  Extended sum = 0;
  for (const Extended term : transform_) sum = sum * u + term;
  return static_cast<double>(sum) * (isBiharmonic_ ? 1 + spread_ * square : 1);
}

void Screen::transformEach(std::span<double> squares) const {
  const std::vector<double> terms(transform_.begin(), transform_.end());
  std::vector<double> sums(squares.size());
  for (double& square : squares) square = 1 - square * std::pow(cutoff / sharpness, 2);
  for (const double term : terms) {
    for (size_t i = 0; i < sums.size(); ++i) sums[i] = sums[i] * squares[i] + term;
  }
  std::ranges::copy(sums, squares.begin());
}

std::array<double, 4> Screen::atZero() const {
  std::array<double, 4> factors{};
  for (const std::array<double, 4>& power : powers.first) {
    for (size_t k = 0; k < factors.size(); ++k) factors[k] = power[k] - factors[k];
  }
  return factors;
}

Kernel screened(Kernel kernel, double cutoff, double sharpness) {
  kernel.screen = std::make_shared<const Screen>(kernel, cutoff, sharpness);
  return kernel;
}

}  // namespace fmm
