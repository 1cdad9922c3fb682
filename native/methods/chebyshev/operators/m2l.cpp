// The cache's size, the estimate of noise and the factors on errors are chosen by judgement. An operator is built for
// less error than errorOf() must find, so that few need a second attempt.
#include "methods/chebyshev/operators/m2l.hpp"

#include "base/cache.hpp"
#include "base/norm.hpp"
#include "methods/chebyshev/operators/shared_skeleton.hpp"
#include "pairs/radial_table.hpp"
#include "pairs/screen.hpp"

namespace fmm {
namespace {

constexpr size_t cacheBytes = size_t{256} << 20;

/// The error that the kernel's own values carry.
double noiseOf(const BoxPair& pair, std::span<const double> spectrum) {
  // A steep or oscillating kernel magnifies the rounding of the distance.
  const double steepness = degreeAbove(spectrum, normOf(spectrum) / 10) * (pair.shape[0] + 1.0);
  return normOf(spectrum) * 2e-16 * (3 + steepness) + pair.noiseOfRise();
}

/// Appends the widths of a staircase outside which the squares of `entry(row, column)` add up to a sixteenth.
template <class Entry>
void appendStaircase(size_t rows, size_t columns, Entry entry, M2LOperator& m2l) {
  const size_t steps = Job::blocksIn(rows, M2LOperator::padding);
  for (size_t step = 0; step < steps; ++step) {
    const Range block = Job::blockOf(rows, M2LOperator::padding, step);
    size_t width = columns;
    for (double left = 1.0 / 16 / static_cast<double>(steps); width > 0; --width) {
      for (size_t row = block.begin; row < block.end; ++row) left -= std::pow(entry(row, width - 1), 2);
      if (left < 0) break;
    }
    m2l.widths.push_back(static_cast<uint32_t>(width));
    m2l.usedColumns += width;
  }
}

/// The form's bases are orthonormal, so what is left out of it is a root mean square error of the kernel.
void findStaircases(const LowRank& form, size_t components, double error, M2LOperator& m2l) {
  const size_t terms = form.terms.size(), rank = form.in.cols;
  m2l.widths.reserve((m2l.rank + components * m2l.terms) / M2LOperator::padding);
  std::vector<double> weights(rank);
  for (size_t j = 0; j < rank; ++j)
    weights[j] = normOf(std::span(form.out.values).subspan(j * form.out.rows, form.out.rows)) / error;
  appendStaircase(
      rank, terms, [&](size_t j, size_t i) { return weights[j] * form.in(i, j); }, m2l);
  for (size_t c = 0; c < components; ++c)
    appendStaircase(
        terms, rank, [&](size_t i, size_t j) { return form.out(c * terms + i, j) / error; }, m2l);
}

/// `size` is that of the kernel between the boxes, over the error allowed.
bool suitsFloats(const BoxPair& pair, double size, double error) {
  // The products were measured to be off by about 1e-7 of the kernel. The bounds keep them within a float's range.
  return 2e-7 * size < 1 && error > 0x1p-60 && error < 0x1p30 && pair.width > narrowestBoxForFloats;
}

M2LOperator pack(const LowRank& form, const BoxPair& pair, double error) {
  const auto padded = [](size_t count) { return Job::blocksIn(count, M2LOperator::padding) * M2LOperator::padding; };
  const Terms& all = Terms::in(pair.dim);
  const size_t count = form.terms.size();
  M2LOperator m2l;
  m2l.exists = true;
  m2l.constant = pair.constant;
  if (count == 0 || form.in.cols == 0) return m2l;
  const size_t terms = m2l.terms = padded(count), rank = m2l.rank = padded(form.in.cols);
  m2l.degree = Terms::degreeOf(form.terms.back());
  std::vector<double> in(rank * terms), out(pair.components * terms * rank);
  m2l.spectrum.resize(m2l.degree + 1);

  for (size_t i = 0; i < count; ++i) {
    const Terms::Powers term = form.terms[i];
    // The form has its sources at -y.
    const double scale = 1 / LowRank::weightOf(term), sign = all.signs[7][all.placeOf(term)];
    double& square = m2l.spectrum[Terms::degreeOf(term)];
    for (size_t j = 0; j < form.in.cols; ++j) {
      in[i * rank + j] = sign * scale * form.in(i, j);
      for (size_t c = 0; c < static_cast<size_t>(pair.components); ++c) {
        const double entry = form.out(c * count + i, j);
        out[(c * rank + j) * terms + i] = scale * entry;
        square += (entry / error) * (entry / error);
      }
    }
  }
  for (double& size : m2l.spectrum) size = std::sqrt(size);
  findStaircases(form, pair.components, error, m2l);
  if (suitsFloats(pair, normOf(m2l.spectrum), error)) {
    m2l.matrices.second = {{in.begin(), in.end()}, {out.begin(), out.end()}};
  } else {
    m2l.matrices.first = {{in.begin(), in.end()}, {out.begin(), out.end()}};
  }

  for (size_t order = 0; order < (pair.dim == 3 ? 6 : static_cast<size_t>(pair.dim)); ++order) {
    m2l.places[order].reserve(terms);
    for (const Terms::Powers term : form.terms) {
      Terms::Powers turned{};
      for (size_t axis = 0; axis < turned.size(); ++axis) turned[Symmetry::axisOrders[order][axis]] = term[axis];
      m2l.places[order].push_back(all.placeOf(turned));
      m2l.span = std::max(m2l.span, Terms::padded(all.placeOf(turned) + 1));
    }
  }
  for (LastingArray<uint32_t>& places : m2l.places) places.resize(terms, static_cast<uint32_t>(m2l.span));
  return m2l;
}

M2LOperator compute(Job& job, const BoxPair& pair, std::span<const double> spectrum, M2LGoal goal) {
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

size_t M2LOperator::bytes() const {
  const auto& [doubles, floats] = matrices;
  // The second M2L operator stands for the cache's entry and the labels of the blocks.
  return 2 * sizeof(M2LOperator) + (doubles.in.size() + doubles.out.size() + spectrum.size()) * sizeof(double) +
         (floats.in.size() + floats.out.size()) * sizeof(float) +
         (places.size() * terms + widths.size()) * sizeof(uint32_t);
}

std::optional<int> degreeFor(const BoxPair& pair, std::span<const double> spectrum, M2LGoal goal) {
  const int most = Terms::in(pair.dim).maxDegree;
  if (goal.degree > 0) return std::min(goal.degree, most);
  // In a steep kernel, the noise of the largest entries can drown the others. Smaller boxes then do better.
  const double noise = noiseOf(pair, spectrum);
  const int degree = degreeAbove(spectrum, std::max(goal.error / 2, noise));
  if (!(noise <= 30 * goal.error) || degree > most) return std::nullopt;
  return degree;
}

std::shared_ptr<const M2LOperator> m2lOperatorFor(Job& job, const BoxPair& pair, std::span<const double> spectrum,
                                                  M2LGoal goal) {
  const Kernel& kernel = pair.kernel;
  const std::tuple key(kernel.form, kernel.parameters, kernel.lengthExponent,
                       kernel.table ? kernel.table->function.fingerprint() : 0,
                       kernel.screen ? std::pair(kernel.screen->cutoff, kernel.screen->sharpness) : std::pair(0.0, 0.0),
                       pair.width, pair.shape, pair.constant, goal.error, goal.degree);
  static auto* const cache = new Cache<std::remove_const_t<decltype(key)>, M2LOperator>(cacheBytes);
  return cache->get(key, [&] {
    return std::allocate_shared<M2LOperator>(LastingAllocator<M2LOperator>(), compute(job, pair, spectrum, goal));
  });
}

}  // namespace fmm
