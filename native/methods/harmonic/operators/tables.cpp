#include "methods/harmonic/operators/tables.hpp"

#include <cmath>

#include "base/cache.hpp"
#include "methods/harmonic/operators/rotation.hpp"

namespace fmm {
namespace {

double binomial(int n, int k) {
  static const auto* const pascal = new PascalTriangle(pascalTriangle(2 * maxOrder));
  return k < 0 || k > n ? 0 : (*pascal)[n][k];
}

/// The entries of a translation along the axis: how much of the input's degree n goes to the output's degree k.
class Axial {
 public:
  /// `length` is in widths of the larger box.
  Axial(int dim, Translation kind, double length, int degree) : dim_(dim), kind_(kind), length_(length) {
    for (int k = 0; k <= 2 * degree + 1; ++k) powers_.push_back(std::pow(length, kind == Translation::m2l ? -k : k));
  }

  double operator()(int k, int n, int m) const {
    if (kind_ == Translation::m2l) return flip(k, n, m);
    if (kind_ == Translation::m2m) return shift(k, n, m);
    // A local expansion of 1/r is in units of 1/width.
    return shift(n, k, m) * (dim_ == 3 ? 0.5 : 1);
  }

 private:
  /// The binomial theorem: R_high(y/2 + t) = Σ shift·R_low(y).
  double shift(int high, int low, int m) const {
    if (low > high) return 0;
    const int gap = high - low;
    const double count = dim_ == 3 ? std::sqrt(binomial(high + m, gap) * binomial(high - m, gap)) : binomial(high, gap);
    return std::ldexp(count * powers_[gap], -low);
  }

  /// Iₙ(x + t) = Σ flip·Rₖ(x). In 2-D, the imaginary parts take the opposite sign.
  double flip(int k, int n, int m) const {
    const double sign = (k + m) % 2 == 0 ? 1 : -1;
    if (dim_ == 3) return sign * std::sqrt(binomial(n + k, n + m) * binomial(n + k, n - m)) * powers_[n + k + 1];
    return n + k == 0 ? std::log(length_) : -sign * binomial(n + k, k) / (n + k) * powers_[n + k];
  }

  int dim_;
  Translation kind_;
  double length_;
  std::vector<double> powers_;
};

/// What all steps that share a table have in common.
struct Shape {
  int flatSquare, height;
  explicit Shape(Step step) {
    const auto [x, y, z] = step.along();
    flatSquare = x * x + y * y;
    height = std::abs(z);
  }
  bool operator==(const Shape&) const = default;
};

Heading headingOf(Step step, int dim) {
  const auto [x, y, z] = step.along();
  const double sign = (dim == 1 ? x : z) < 0 ? -1 : 1, flat = std::hypot(x, y);
  return flat == 0 ? Heading{1, 0, sign} : Heading{sign * x / flat, sign * y / flat, sign};
}

TranslationTable tableOf(const HarmonicTables& tables, Translation kind, Step step, int degree, int azimuthal) {
  const int dim = tables.dim;
  const Shape shape(step);
  const double length = std::sqrt(shape.flatSquare + shape.height * shape.height);
  const Axial axial(dim, kind, kind == Translation::m2l ? length : length / 4, degree);
  TranslationTable result{degree, azimuthal, {}, {}, 0};
  const auto appendAxial = [&](int m) {
    for (int n = m; n <= degree; ++n) {
      for (int k = m; k <= degree; ++k) result.axial.push_back(axial(k, n, m));
    }
  };
  // Each turn about the z axis takes three operations a coefficient.
  result.flops = dim == 1 ? 0 : 6.0 * termCount(dim, degree);
  if (dim < 3) {
    appendAxial(0);
    result.flops += 2.0 * dim * std::pow(degree + 1, 2);
    return result;
  }

  Tilt tilt(tables.basis, shape.height / length, std::sqrt(shape.flatSquare) / length);
  for (int n = 0; n <= degree; ++n) {
    if (n > 0) tilt.advance();
    const int kept = std::min(n, result.azimuthal);
    for (int m = 0; m <= n; ++m) {
      for (int row = 0; row <= kept; ++row) {
        result.tilts.insert(result.tilts.end(), {tilt(row, m), row > 0 && m > 0 ? tilt(-row, -m) : 0});
      }
    }
    result.flops += 4 * ((kept + 1) * (n + 1) + kept * n);
  }
  for (int m = 0; m <= result.azimuthal; ++m) {
    appendAxial(m);
    result.flops += (m == 0 ? 2 : 4) * std::pow(degree + 1 - m, 2);
  }
  return result;
}

/// The same in floats, without the terms between the degrees up to `leadingDegree`.
TranslationTableOf<float> trailingPart(const TranslationTable& whole, int dim, int leadingDegree) {
  TranslationTableOf<float> part{whole.degree,
                                 whole.azimuthal,
                                 {whole.tilts.begin(), whole.tilts.end()},
                                 {whole.axial.begin(), whole.axial.end()},
                                 whole.flops};
  float* entry = part.axial.data();
  for (int m = 0; m <= (dim == 3 ? whole.azimuthal : 0); ++m) {
    for (int n = m; n <= whole.degree; ++n) {
      for (int k = m; k <= whole.degree; ++k, ++entry) *entry = std::max(n, k) <= leadingDegree ? 0 : *entry;
    }
  }
  return part;
}

M2LTables splitM2L(const HarmonicTables& tables, Step step, int leadingOrder) {
  const int dim = tables.dim, degree = degreeAtStep(tables, step);
  TranslationTable whole = makeTable(tables, Translation::m2l, step, degree);
  if (leadingOrder < 0) return {degree, {}, trailingPart(whole, dim, -1)};
  const int leadingDegree = degreeAtStep({dim, leadingOrder, tables.separation}, step);
  if (leadingDegree < degree) {
    TranslationTable leading =
        tableOf(tables, Translation::m2l, step, leadingDegree, std::min(leadingDegree, whole.azimuthal));
    // As timed, moving a term into the lanes and back takes as long as 25 operations, and floats save 40%.
    const auto cost = [&](const TranslationTable& table) { return table.flops + 25 * termCount(dim, table.degree); };
    if (cost(leading) < 0.4 * cost(whole)) return {degree, std::move(leading), trailingPart(whole, dim, leadingDegree)};
  }
  return {degree, std::move(whole), {}};
}

}  // namespace

TranslationTable makeTable(const HarmonicTables& tables, Translation kind, Step step, int degree) {
  return tableOf(tables, kind, step, degree,
                 tables.dim == 3 && kind == Translation::m2l ? azimuthalLimit(degree) : degree);
}

HarmonicTables::HarmonicTables(Job& job, HarmonicTruncation truncation, int leadingOrder)
    : HarmonicTruncation(truncation), basis(dim, order + maxDegree - maxOrder) {
  std::vector<Step> examples;
  forEachCousinStep(dim, [&](Step step) {
    headings[step] = headingOf(step, dim);
    if (!step.isWellSeparated()) return;
    const auto example = std::ranges::find_if(examples, [&](Step other) { return Shape(other) == Shape(step); });
    headings[step].translation = static_cast<int>(example - examples.begin());
    if (example == examples.end()) examples.push_back(step);
  });

  m2l.resize(examples.size());
  job.forEach(examples.size() + 2, [&](size_t task) {
    if (task < 2) {
      (task == 0 ? m2m : l2l) =
          makeTable(*this, task == 0 ? Translation::m2m : Translation::l2l, diagonalOfOctant(0, dim), order);
    } else {
      m2l[task - 2] = splitM2L(*this, examples[task - 2], leadingOrder);
    }
  });
  for (size_t i = 0; i < degreeByDistance.size(); ++i) {
    degreeByDistance[i] = degreeAtDistance(truncation, static_cast<double>(i) / 8);
  }
}

size_t HarmonicTables::bytes() const {
  size_t total = sizeof(*this) + m2m.bytes() + l2l.bytes();
  for (const M2LTables& both : m2l) total += both.leading.bytes() + both.trailing.bytes();
  return total;
}

std::shared_ptr<const HarmonicTables> tablesFor(Job& job, HarmonicTruncation truncation, int leadingOrder) {
  static auto* const cache = new Cache<std::array<int, 4>, HarmonicTables>(size_t{64} << 20);
  // On a line, an M2L takes less time than moving its expansions.
  leadingOrder = truncation.dim == 1 ? truncation.order : std::min(leadingOrder, truncation.order);
  return cache->get({truncation.dim, truncation.order, truncation.separation, leadingOrder},
                    [&] { return std::make_shared<const HarmonicTables>(job, truncation, leadingOrder); });
}

}  // namespace fmm
