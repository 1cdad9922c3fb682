#include "fit/system.hpp"

#include "base/error.hpp"
#include "fit/dense_system.hpp"

namespace fmm::fit {
namespace {

/// Enough points to show whether a kernel is positive definite. Any later factor would show the rest.
constexpr size_t pointsOfTrial = 200;

[[noreturn]] void refusePolynomial(size_t sites, const Monomials& monomials, bool kernelNeedsIt) {
  const int dim = monomials.dim, degree = monomials.degree;
  const char* const shapes[2][2] = {{"one line", "one plane"}, {"one conic, such as a circle", "one quadric surface"}};
  const std::string cause = sites < monomials.count() || dim == 1
                                ? "it takes " + std::to_string(monomials.count()) + " points that are well apart"
                                : std::string("they lie on ") + shapes[degree - 1][dim - 2] + ", to within rounding";
  const char* const advice = kernelNeedsIt ? "use a kernel that needs a lower degree" : "lower the degree";
  throw Error(Failure::outOfRange, "The points do not determine a polynomial of degree " + std::to_string(degree) +
                                       " in " + std::to_string(dim) + "-D: " + cause + ". Add points, " +
                                       (dim > 1 ? "fit in fewer dimensions, or " : "or ") + advice + ".");
}

}  // namespace

System::System(Job& job, const Profile& profile, const Sites& sites, const Cloud& points, Degrees degrees)
    : job(job), profile(profile), sites(sites) {
  const Extent extent = Extent::around(sites.tree.points);
  const double radius = std::ranges::max(extent.high - extent.low) / 2;
  monomials = {points.dim, 0, extent.centre(), radius > 0 ? radius : 1};
  // Far from the origin, the rounding of the coordinates moves points off their line.
  const double leastPivot = std::max(1e-11, 100 * unitRoundoff * extent.centre().length() / monomials.radius);
  const int highest = degrees.ofPolynomial.value_or(degrees.ofKernel ? std::max(*degrees.ofKernel, 0) : 2);
  anchors = findAnchors(highest, std::min(leastPivot, 0.01));

  const auto requireDetermined = [&](int degree) {
    if (anchors.size() < monomialsOf(degree).count())
      refusePolynomial(size(), monomialsOf(degree), degree == kernelDegree);
  };
  for (kernelDegree = degrees.ofKernel.value_or(-1); !degrees.ofKernel; ++kernelDegree) {
    if (kernelDegree > highest) profile.refuseAsIndefinite();
    requireDetermined(kernelDegree);
    if (isDefiniteFor(kernelDegree)) break;
  }
  monomials.degree = degrees.ofPolynomial.value_or(std::max(kernelDegree, 0));
  requireDetermined(monomials.degree);
  anchors.resize(monomials.count());
  findBasis();
}

std::vector<uint32_t> System::findAnchors(int degree, double leastPivot) const {
  const Monomials all = monomialsOf(degree);
  std::vector<uint32_t> found;
  if (all.count() == 0) return found;
  Dense values(job, size(), all.count());
  forEachIndex(job, size(), [&](uint32_t slot) { all.evaluate(sites.tree.points[slot], &values(slot, 0), size()); });
  const std::vector<uint32_t> coarse = coarseSlots(-1, endOfFirst(pointsOfTrial));
  for (size_t k = 0; k < all.count(); ++k) {
    std::pair<double, uint32_t> best{0, 0};
    const auto consider = [&](uint32_t slot, double bonus) {
      const double pivot = std::abs(values(slot, k)), merit = bonus * pivot * trustIn(sites.noise[slot], profile);
      if (pivot > leastPivot && merit > best.first) best = {merit, slot};
    };
    // An anchor has no stencil. If it were born late, nothing would tie it to the sites around it.
    for (const uint32_t slot : coarse) consider(slot, 100);
    for (uint32_t slot = 0; slot < size(); ++slot) consider(slot, 1);
    if (best.first == 0) break;
    found.push_back(best.second);
    pivotOn({&values(0, k), size(), all.count() - k, size()}, 0, best.second);
    job.checkpoint();
  }
  return found;
}

Birth System::endOfFirst(size_t count) const {
  if (count >= size()) return {-1, 0};
  // The first site is born without a cut, and a node is born after its parent.
  const auto isLater = [](Birth a, Birth b) { return b.isBefore(a); };
  std::vector<Birth> front{sites.tree.birthAt(sites.tree.root)};
  for (size_t born = 1; born < count; ++born) {
    std::ranges::pop_heap(front, isLater);
    const uint32_t node = front.back().node;
    front.pop_back();
    for (const uint32_t child : sites.tree.nodes[node].children) {
      if (child == PointTree::noNode) continue;
      front.push_back(sites.tree.birthAt(child));
      std::ranges::push_heap(front, isLater);
    }
  }
  return front.front();
}

std::vector<uint32_t> System::coarseSlots(int degree, Birth end) const {
  const auto references = std::span(anchors).first(monomialsOf(degree).count());
  std::vector<uint32_t> slots(references.begin(), references.end());
  const auto add = [&](uint32_t slot) {
    if (std::ranges::count(references, slot) == 0) slots.push_back(slot);
  };
  add(sites.tree.firstBorn);
  std::vector<uint32_t> nodes{sites.tree.root};
  for (size_t next = 0; next < nodes.size(); ++next) {
    if (nodes[next] == PointTree::noNode || !sites.tree.birthAt(nodes[next]).isBefore(end)) continue;
    const PointTree::Node& node = sites.tree.nodes[nodes[next]];
    add(node.born);
    nodes.insert(nodes.end(), node.children.begin(), node.children.end());
  }
  return slots;
}

bool System::isDefiniteFor(int degree) const {
  std::vector<NoisyPoint> points;
  for (const uint32_t slot : coarseSlots(degree, endOfFirst(pointsOfTrial)))
    points.push_back({sites.tree.points[slot], 0});
  return DenseSystem(job, profile, std::move(points), monomialsOf(degree)).factor(Cholesky::all, std::array{1e-11});
}

std::vector<double> System::orthogonalise(std::span<double> values) const {
  std::vector<double> overlaps(basis.size());
  // Gram-Schmidt is accurate once it has been done twice.
  for (size_t step = 0; step < 2 * basis.size(); ++step) {
    const size_t k = step % basis.size();
    const double overlap = dot(job, basis[k], values);
    addMultiple(job, -overlap, basis[k], values);
    overlaps[k] += overlap;
  }
  return overlaps;
}

void System::findBasis() {
  for (size_t k = 0; k < monomials.count(); ++k) {
    Numbers column = tabulated(job, size(), [&](uint32_t slot) {
      double values[Monomials::most];
      monomials.evaluate(sites.tree.points[slot], values);
      return values[k];
    });
    const std::vector<double> overlaps = orthogonalise(column);
    for (size_t j = 0; j < k; ++j) triangle[j][k] = overlaps[j];
    triangle[k][k] = std::sqrt(dot(job, column, column));
    scale(job, 1 / triangle[k][k], column);
    basis.push_back(std::move(column));
  }
}

std::vector<double> System::removePolynomial(std::span<double> values) const {
  std::vector<double> coefficients = orthogonalise(values);
  for (size_t k = basis.size(); k-- > 0;) {
    for (size_t later = k + 1; later < basis.size(); ++later)
      coefficients[k] -= triangle[k][later] * coefficients[later];
    coefficients[k] /= triangle[k][k];
  }
  return coefficients;
}

}  // namespace fmm::fit
