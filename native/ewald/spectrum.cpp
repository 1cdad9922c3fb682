#include "ewald/spectrum.hpp"

#include "base/cylinder.hpp"
#include "linalg/quadrature.hpp"

namespace fmm {
namespace {

constexpr double pi = std::numbers::pi;

/// Of a ball in one or two dimensions, for the Green's function of λ² - ∇². x is λ times its radius.
double fluxOutOfBall(int dim, double x) { return x == 0 ? 1 : dim == 1 ? std::exp(-x) : x * besselK(1, x); }

/// The period of an open direction in which the points have this extent, for waves of at least that wavenumber along
/// the lattice.
double openPeriod(const UnitCell& cell, const EwaldSplit& split, double extent, double lambda, double wavenumber) {
  const double fading =
      wavenumber > 0 && wavenumber <= split.bandwidth ? split.exponent / std::hypot(wavenumber, lambda) : 0;
  return extent + split.reach + std::max(cell.thickness() + split.reach, fading);
}

}  // namespace

double lowestWavenumber(const Lattice& lattice) {
  double lowest = infinity;
  // The lattice is reduced, so small multiples of the duals will do.
  for (int code = 1; code < std::pow(3, lattice.rank); ++code) {
    Vector wave{};
    for (int i = 0, digits = code; i < lattice.rank; ++i, digits /= 3)
      wave = wave + ((digits + 1) % 3 - 1) * lattice.duals[i];
    lowest = std::min(lowest, 2 * pi * wave.length());
  }
  return lowest;
}

std::array<Vector, 3> periodsOf(const Kernel& kernel, const UnitCell& cell, const EwaldSplit& split) {
  const Lattice& lattice = cell.lattice;
  std::array<Vector, 3> periods = lattice.vectors;
  for (int i = lattice.rank; i < lattice.dim; ++i) {
    const auto sigma = kernel.description->gaussianWidth;
    const double period =
        sigma ? cell.extents[i] + sigma(kernel) * std::sqrt(2 * split.exponent + 6)
              : openPeriod(cell, split, cell.extents[i], std::abs(kernel.wavenumber()), lowestWavenumber(lattice));
    periods[i] = period * lattice.frame[i];
  }
  return periods;
}

Spectrum::Spectrum(const Kernel& kernel, const UnitCell& cell, const EwaldSplit& split, const Screen* screen)
    : kernel_(kernel),
      cell_(cell),
      split_(split),
      screen_(screen),
      lambda_(std::abs(kernel.wavenumber())),
      open_(kernel.form->space() - cell.lattice.rank),
      radius_(cell.thickness() + split.reach) {
  const std::array<Vector, 3> periods = periodsOf(kernel, cell, split);
  for (int i = cell.lattice.rank; i < cell.lattice.dim; ++i) area_ *= periods[i].length();
  if (open_ == 0 || !screen) return;
  const double x = lambda_ * radius_;
  flux_ = fluxOutOfBall(open_, x);
  // Without screening, these are the conventions: -|z|/2 for a slab, and -log(ρ/L)/2π for a wire.
  if (open_ == 1) edge_ = x > 0 ? flux_ / (2 * lambda_) : -radius_ / 2;
  if (open_ == 2) edge_ = (x > 0 ? besselK(0, x) : -std::log(radius_ / cell.lattice.shortest)) / (2 * pi);
}

double Spectrum::at(double along, double across) const {
  const Lattice& lattice = cell_.lattice;
  if (!screen_) {
    const double variance = std::pow(kernel_.description->gaussianWidth(kernel_), 2);
    return std::pow(2 * pi * variance, lattice.dim / 2.0) * std::exp(-(along + across) * variance / 2) /
           (lattice.measure() * area_);
  }
  if (kernel_.form->space() == lattice.dim) return inSpace(along, across, area_);
  // On a line in the plane, all waves across it look alike.
  const double period = openPeriod(cell_, split_, 0, lambda_, std::sqrt(along)), step = 2 * pi / period;
  double sum = 0;
  for (double n = std::floor(std::sqrt(std::max(std::pow(split_.bandwidth, 2) - along, 0.0)) / step); n >= 0; --n)
    sum += (n > 0 ? 2 : 1) * inSpace(along, n * step * n * step, period);
  return sum;
}

void Spectrum::atEach(std::span<double> squares) const {
  std::vector<double> transforms(squares.begin(), squares.end());
  screen_->transformEach(transforms);
  const double scale = kernel_.flux() / cell_.lattice.measure();
  for (size_t i = 0; i < squares.size(); ++i)
    squares[i] = squares[i] > 0 ? scale * transforms[i] / (squares[i] + lambda_ * lambda_) : at(0, 0);
}

double Spectrum::inSpace(double along, double across, double area) const {
  const double square = along + across, scale = kernel_.flux() / (cell_.lattice.measure() * area);
  if (along == 0 && open_ > 0) return scale * screen_->transform(square) * cutOff(square, area);
  // The mean of the whole is 0, so this takes away that of the short part.
  if (square == 0 && lambda_ == 0) return -scale * screen_->spread();
  return scale * screen_->transform(square) / (square + lambda_ * lambda_);
}

/// The transform of max(g, g(R)), where g is the Green's function of the open directions. By Green's identity,
/// (k² + λ²) times that of g - g(R) in the ball is 1, less the flux through its surface, less λ²·g(R) times the ball's.
double Spectrum::cutOff(double square, double area) const {
  const double k = std::sqrt(square), x = k * radius_;
  if (k == 0) {
    // That formula would cancel here. By parts, it is the integral of flux(r)·r/dim, and r = R·t⁴ smooths a logarithm.
    const Quadrature rule = jacobiQuadrature(64, 0, 0, 0, 1, std::nullopt);
    const double last = std::min(radius_, 50 / lambda_);
    double sum = 0;
    for (size_t i = 0; i < rule.nodes.size(); ++i)
      sum += rule.weights[i] * 4 * std::pow(rule.nodes[i], 7) *
             fluxOutOfBall(open_, lambda_ * last * std::pow(rule.nodes[i], 4));
    return sum * last * last / open_ + edge_ * area;
  }
  const double onSurface = open_ == 1 ? std::cos(x) : besselJ(0, x);
  const double ofBall = lambda_ == 0 ? 0 : (open_ == 1 ? 2 * std::sin(x) : 2 * pi * radius_ * besselJ(1, x)) / k;
  return (1 - flux_ * onSurface - lambda_ * lambda_ * edge_ * ofBall) / (square + lambda_ * lambda_);
}

}  // namespace fmm
