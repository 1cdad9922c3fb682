#include "expansions/operators.hpp"

#include <cmath>

#include "base/cache.hpp"
#include "expansions/rotation.hpp"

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
  Axial(int dim, Move move, double length, int degree) : dim_(dim), move_(move), length_(length) {
    for (int k = 0; k <= 2 * degree + 1; ++k) powers_.push_back(std::pow(length, move == Move::across ? -k : k));
  }

  double operator()(int k, int n, int m) const {
    if (move_ == Move::across) return flip(k, n, m);
    if (move_ == Move::up) return shift(k, n, m);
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
  Move move_;
  double length_;
  std::vector<double> powers_;
};

/// What all steps that share a table have in common.
struct Shape {
  int flatSquare, height;
  explicit Shape(Offset offset) {
    const auto [x, y, z] = unpackOffset(offset);
    flatSquare = x * x + y * y;
    height = std::abs(z);
  }
  bool operator==(const Shape&) const = default;
};

Heading headingOf(Offset offset, int dim) {
  const auto [x, y, z] = unpackOffset(offset);
  const double sign = (dim == 1 ? x : z) < 0 ? -1 : 1, flat = std::hypot(x, y);
  return flat == 0 ? Heading{1, 0, sign} : Heading{sign * x / flat, sign * y / flat, sign};
}

}  // namespace

Translation makeTranslation(const Operators& operators, Move move, Offset offset, int degree) {
  const int dim = operators.dim;
  const Shape shape(offset);
  const double length = std::sqrt(shape.flatSquare + shape.height * shape.height);
  const Axial axial(dim, move, move == Move::across ? length : length / 4, degree);
  Translation result{degree, dim == 3 && move == Move::across ? azimuthalLimit(degree) : degree, {}, {}, 0};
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

  Tilt tilt(operators.basis, shape.height / length, std::sqrt(shape.flatSquare) / length);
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

Operators::Operators(Job& job, Grade grade) : Grade(grade), basis(dim, order + maxDegree - maxOrder) {
  std::vector<Offset> examples;
  const Offset last = 3 * offsetOfOctant((1U << dim) - 1);
  for (Offset offset = -last; offset <= last; ++offset) {
    headings[offset] = headingOf(offset, dim);
    if (!wellSeparated[offset]) continue;
    const auto example = std::ranges::find_if(examples, [&](Offset other) { return Shape(other) == Shape(offset); });
    headings[offset].translation = static_cast<int>(example - examples.begin());
    if (example == examples.end()) examples.push_back(offset);
  }

  across.resize(examples.size());
  job.forEach(examples.size() + 2, [&](size_t task) {
    if (task < 2) {
      (task == 0 ? up : down) =
          makeTranslation(*this, task == 0 ? Move::up : Move::down, diagonalOfOctant(0, dim), order);
    } else {
      const Offset example = examples[task - 2];
      across[task - 2] = makeTranslation(*this, Move::across, example, degreeAtStep(grade, unpackOffset(example)));
    }
  });
  for (size_t i = 0; i < degreeByDistance.size(); ++i) {
    degreeByDistance[i] = degreeAtDistance(grade, static_cast<double>(i) / 8);
  }
}

size_t Operators::bytes() const {
  const auto entriesOf = [](const Translation& t) { return t.tilts.capacity() + t.axial.capacity(); };
  size_t entries = entriesOf(up) + entriesOf(down);
  for (const Translation& translation : across) entries += entriesOf(translation);
  return sizeof(*this) + entries * sizeof(double);
}

std::shared_ptr<const Operators> operatorsFor(Job& job, Grade grade) {
  static auto* const cache = new Cache<std::array<int, 3>, Operators>(size_t{64} << 20);
  return cache->get({grade.dim, grade.order, grade.separation},
                    [&] { return std::make_shared<const Operators>(job, grade); });
}

}  // namespace fmm
