#include "chebyshev/crossing.hpp"

#include "base/cache.hpp"
#include "base/norm.hpp"
#include "chebyshev/shared_skeleton.hpp"
#include "kernels/radial_table.hpp"

namespace fmm {
namespace {

constexpr size_t cacheBytes = size_t{256} << 20;

/// The error that the kernel's own values carry.
double noiseOf(const BoxPair& pair, std::span<const double> spectrum) {
  // A steep or oscillating kernel magnifies the rounding of the distance.
  const double steepness = degreeAbove(spectrum, normOf(spectrum) / 10) * (pair.shape[0] + 1.0);
  return normOf(spectrum) * 2e-16 * (3 + steepness) + pair.noiseOfRise();
}

Crossing pack(const LowRank& form, const BoxPair& pair, double error) {
  const auto padded = [](size_t count) { return Job::blocksIn(count, Crossing::padding) * Crossing::padding; };
  const Terms& all = Terms::in(pair.dim);
  const size_t count = form.terms.size();
  Crossing crossing;
  crossing.exists = true;
  crossing.constant = pair.constant;
  if (count == 0 || form.in.cols == 0) return crossing;
  const size_t terms = crossing.terms = padded(count), rank = crossing.rank = padded(form.in.cols);
  crossing.degree = Terms::degreeOf(form.terms.back());
  crossing.in.resize(rank * terms);
  crossing.out.resize(pair.components * terms * rank);
  crossing.spectrum.resize(crossing.degree + 1);

  for (size_t i = 0; i < count; ++i) {
    const Terms::Powers term = form.terms[i];
    // The form has its sources at -y.
    const double scale = 1 / LowRank::weightOf(term), sign = all.signs[7][all.placeOf(term)];
    double& square = crossing.spectrum[Terms::degreeOf(term)];
    for (size_t j = 0; j < form.in.cols; ++j) {
      crossing.in[i * rank + j] = sign * scale * form.in(i, j);
      for (size_t c = 0; c < static_cast<size_t>(pair.components); ++c) {
        const double entry = form.out(c * count + i, j);
        crossing.out[(c * rank + j) * terms + i] = scale * entry;
        square += (entry / error) * (entry / error);
      }
    }
  }
  for (double& size : crossing.spectrum) size = std::sqrt(size);

  for (size_t order = 0; order < (pair.dim == 3 ? 6 : static_cast<size_t>(pair.dim)); ++order) {
    crossing.places[order].reserve(terms);
    for (const Terms::Powers term : form.terms) {
      Terms::Powers turned{};
      for (size_t axis = 0; axis < turned.size(); ++axis) turned[Symmetry::axisOrders[order][axis]] = term[axis];
      crossing.places[order].push_back(all.placeOf(turned));
      crossing.span = std::max(crossing.span, Terms::padded(all.placeOf(turned) + 1));
    }
  }
  for (LastingArray<uint32_t>& places : crossing.places) places.resize(terms, static_cast<uint32_t>(crossing.span));
  return crossing;
}

Crossing compute(Job& job, const BoxPair& pair, CrossingGoal goal) {
  const std::vector<double> spectrum = pair.spectrum();
  const std::optional<int> degree = degreeFor(pair, spectrum, goal);
  if (!degree) return {};
  const double noise = noiseOf(pair, spectrum), error = std::max(goal.error, noise);
  for (int attempt = 0; attempt < (goal.degree > 0 ? 1 : 3); ++attempt) {
    const int tried = std::min(*degree + attempt * (1 + *degree / 10), Terms::in(pair.dim).maxDegree);
    const double strict = std::max(error / (8 << 2 * attempt), noise / 2);
    const std::optional<LowRank> form = skeletonise(job, pair, {tried, strict, error, 1 + attempt / 2.0});
    if (!form) break;
    // A fixed degree is taken on trust, short of a failure such as a kink causes.
    if (errorOf(job, *form, pair) <= (goal.degree > 0 ? 100 : 3) * error + 8 * noise) return pack(*form, pair, error);
  }
  return {};
}

}  // namespace

size_t Crossing::bytes() const {
  // The second Crossing stands for the cache's entry and the labels of the blocks.
  return 2 * sizeof(Crossing) + (in.size() + out.size() + spectrum.size()) * sizeof(double) +
         places.size() * terms * sizeof(uint32_t);
}

std::optional<int> degreeFor(const BoxPair& pair, std::span<const double> spectrum, CrossingGoal goal) {
  const int most = Terms::in(pair.dim).maxDegree;
  if (goal.degree > 0) return std::min(goal.degree, most);
  // In a steep kernel, the noise of the largest entries can drown the others. Smaller boxes then do better.
  const double noise = noiseOf(pair, spectrum);
  const int degree = degreeAbove(spectrum, std::max(goal.error / 2, noise));
  if (!(noise <= 30 * goal.error) || degree > most) return std::nullopt;
  return degree;
}

std::shared_ptr<const Crossing> crossingFor(Job& job, const BoxPair& pair, CrossingGoal goal) {
  const ScaledPotential& potential = pair.potential;
  const std::tuple key(potential.potential, potential.parameter, potential.lengthExponent,
                       potential.table ? potential.table->function.fingerprint() : 0, pair.dim, pair.width, pair.shape,
                       pair.constant, goal.error, goal.degree);
  static auto* const cache = new Cache<std::remove_const_t<decltype(key)>, Crossing>(cacheBytes);
  return cache->get(
      key, [&] { return std::allocate_shared<Crossing>(LastingAllocator<Crossing>(), compute(job, pair, goal)); });
}

}  // namespace fmm
