// The vectorised Bessel functions, through the 2-D kernels' samples, against published values and identities.
#include <numbers>

#include "engine/catalogue.hpp"
#include "harness.hpp"

namespace fmm::test {
namespace {

using Complex = std::complex<double>;

/// H₀⁽¹⁾(k·r) at each distance.
std::vector<Complex> hankel(Complex k, const std::vector<double>& distances) {
  std::vector<double> squares, values(2 * distances.size());
  for (const double r : distances) squares.push_back(r * r);
  kernelNamed("helmholtz", 2, {k.real(), k.imag()}).sample(squares, values.data());
  std::vector<Complex> result;
  for (size_t i = 0; i < distances.size(); ++i) result.emplace_back(values[i], values[distances.size() + i]);
  return result;
}

/// (2/πi)·K₀(-iz), with K₀(w) = ∫ e^(-w·cosh u) du from 0 on, in extended precision. It needs Im z > 0.
Complex hankelByIntegral(Complex z) {
  using Long = std::complex<long double>;
  const Long w(z.imag(), -z.real());
  constexpr long double step = 1.0L / 128;
  Long sum = std::exp(-w) / 2.0L;
  for (int i = 1; w.real() * (std::cosh(i * step) - 1) < 50; ++i) sum += std::exp(-w * std::cosh(i * step));
  return Complex(sum * step * Long(0, -2 / std::numbers::pi_v<long double>));
}

const Test published("Bessel: J0 and Y0 have the values in Abramowitz and Stegun's table 9.1", [] {
  const std::vector<Complex> found = hankel(1, {1, 2, 5, 10});
  const Complex table[] = {{0.765197686557967, 0.0882569642},
                           {0.223890779141236, 0.5103756726},
                           {-0.177596771314338, -0.3085176252},
                           {-0.245935764451348, 0.0556711673}};
  for (size_t i = 0; i < found.size(); ++i) {
    expectAtMost(std::abs(found[i].real() - table[i].real()), 2e-15, "the error of J₀");
    expectAtMost(std::abs(found[i].imag() - table[i].imag()), 1e-10, "the error of Y₀");
  }
});

const Test rays("Bessel: every ray is good to rounding, on both sides of each seam", [] {
  std::vector<double> distances{1e-9, 1e-3, 1.999999, 2.000001, 7.999999, 8.000001};
  for (double r = 0.0625; r < 40; r *= 1.125) distances.push_back(r);
  for (const double angle : {0.3, 0.8, std::numbers::pi / 2, 2.6}) {
    const Complex k = std::polar(1.0, angle);
    const std::vector<Complex> found = hankel(k, distances);
    for (size_t i = 0; i < distances.size(); ++i) {
      // The rounding of r goes into the exponent.
      expectAtMost(std::abs(found[i] / hankelByIntegral(k * distances[i]) - 1.0), 6e-15 + 6e-16 * distances[i],
                   "the error");
    }
  }
});

}  // namespace
}  // namespace fmm::test
