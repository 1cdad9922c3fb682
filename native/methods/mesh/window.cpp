#include "methods/mesh/window.hpp"

#include "base/cylinder.hpp"
#include "linalg/chebyshev_series.hpp"

namespace fmm {

/// The main lobe of its transform ends at 3π/2, so only waves beyond π/2 have a large alias. The screen has made those
/// weak.
MeshWindow::MeshWindow(int width) : width(width), sharpness(0.75 * std::numbers::pi * width) {
  // With this degree, the fit was measured to add nothing to the error of the aliases.
  const size_t terms = width + 2;
  values.resize(terms);
  slopes.resize(terms);
  std::vector<std::vector<double>> samples(width, std::vector<double>(terms));
  for (size_t i = 0; i < terms; ++i) {
    double sum = 0;
    for (int node = 0; node < width; ++node) {
      const double along = (2 * node + 1 + chebyshevNode(i, terms)) / width - 1;
      sum += samples[node][i] = kaiser(0, sharpness * sharpness * (1 - along * along));
    }
    // Weights that add up to 1 everywhere give the longest waves no aliases, and those waves are by far the strongest.
    for (std::vector<double>& ofNode : samples) ofNode[i] /= sum;
  }
  std::vector<double> derivative(terms);
  for (int node = 0; node < width; ++node) {
    const std::vector<double> series = chebyshevThrough(samples[node]);
    differentiateChebyshev(series, derivative);
    const std::vector<double> rising = powersOfChebyshev(series), risingSlope = powersOfChebyshev(derivative);
    for (size_t power = 0; power < terms; ++power) {
      values[terms - 1 - power][node] = rising[power];
      slopes[terms - 1 - power][node] = -2 * risingSlope[power];
    }
  }
}

double MeshWindow::transform(double wavenumber) const {
  return kaiser(0.5, std::pow(sharpness, 2) - std::pow(wavenumber * width / 2, 2)) /
         kaiser(0.5, std::pow(sharpness, 2));
}

}  // namespace fmm
