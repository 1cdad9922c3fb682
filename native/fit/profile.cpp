#include "fit/profile.hpp"

#include "base/error.hpp"
#include "base/norm.hpp"
#include "base/sampling.hpp"
#include "engine/catalogue.hpp"
#include "pairs/radial_table.hpp"

namespace fmm::fit {
namespace {

Bounds boundsOf(std::span<const Cloud* const> clouds) {
  Bounds bounds = Bounds::none();
  for (const Cloud* cloud : clouds) bounds.include(cloud->bounds);
  return bounds;
}

}  // namespace

Profile::Profile(Job& job, Script& script, std::span<const Cloud* const> clouds)
    : normalise(boundsOf(clouds), clouds[0]->dim), kernel_(kernelNamed("radial", clouds[0]->dim, {})) {
  requireResolvable(job, normalise, clouds);
  const double nearest = std::clamp(resolutionOf(normalise, clouds), closestPair, 0.25);
  const Sampling sampling{nearest, 2, normalise.exponent, 1e-14, false};
  kernel_.lengthExponent = normalise.exponent;
  kernel_.table = std::make_shared<RadialTable>(job, RadialFunction(job, script, sampling), sampling);

  atZero = kernel_.table->function.atZero();

  constexpr size_t pairs = 4096;
  const auto anyOf = [&](const Cloud& cloud, size_t pair, uint64_t salt) {
    return pointOf(cloud, static_cast<size_t>(fixedUniform(pair, salt) * static_cast<double>(cloud.size())));
  };
  std::vector<double> squares(pairs), values(pairs);
  for (size_t i = 0; i < pairs; ++i) squares[i] = (anyOf(*clouds.front(), i, 0) - anyOf(*clouds.back(), i, 1)).square();
  sample(squares, values.data());
  typical = std::hypot(normOf(values) / std::sqrt(pairs), atZero / std::sqrt(clouds.front()->size()));
  magnitude = std::max(std::abs(atZero), typical);
  if (!(magnitude > 0)) magnitude = 1;
}

void Profile::sample(std::span<const double> squares, double* values) const {
  kernel_.sample(squares, values);
  for (size_t i = 0; i < squares.size(); ++i) values[i] = squares[i] == 0 ? atZero : values[i];
}

void Profile::refuseAsIndefinite() const {
  if (const std::string gaps = kernel_.table->function.describeGaps(); !gaps.empty())
    throw Error(Failure::kernel, "The kernel is not finite, or too rough to tabulate, at " + gaps + ".");
  if (typical < 1e-290)
    throw Error(Failure::kernel, "The kernel is 0, or underflows, at the distances between the points. Rescale them.");
  throw Error(Failure::kernel,
              "The kernel is not positive definite at these points, even on weights that are orthogonal to the "
              "polynomials. Check its sign: a covariance falls with r, and a variogram must be negated. A kernel that "
              "grows faster than r needs a higher degree, and none may be infinite at 0.");
}

}  // namespace fmm::fit
