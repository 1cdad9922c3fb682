#include "whole_job.hpp"

#include "base/sampling.hpp"
#include "engine/catalogue.hpp"
#include "engine/request.hpp"
#include "harness.hpp"
#include "instant_script.hpp"
#include "methods/mesh/mesh_plan.hpp"

namespace fmm::test {
namespace {

std::vector<double> signedValues(size_t count, uint64_t salt) {
  std::vector<double> values(count);
  for (size_t i = 0; i < count; ++i) values[i] = 2 * fixedUniform(i, salt) - 1;
  return values;
}

std::vector<double> unevenPoints(size_t count, int dim, uint64_t salt) {
  std::vector<double> points = signedValues(count * dim, salt);
  for (size_t i = count / 2 * dim; i < points.size(); ++i) points[i] = 0.9 + points[i] / 16;
  return points;
}

double softened(double square) { return 1 / std::sqrt(square + 0.01); }
size_t dimOfScript(const Options& options) { return options.kernel.isScripted() ? options.dim : 1; }

}  // namespace

Trial::Trial(std::string_view kernel, int dim, Method method, double parameter) : options{} {
  options.kernel = kernelNamed(kernel, dim, {parameter});
  options.dim = dim;
  options.method = method;
  options.tolerance = 1e-3;
  options.wanted[1] = !storesEntries(options) && options.kernel.form->most.highest > 0;
  dipoles = options.wanted[1] && options.kernel.form->most.dipoles;
}

Trial Trial::with(void (*change)(Trial&)) const {
  Trial changed = *this;
  change(changed);
  return changed;
}

Trial Trial::periodic(std::vector<double> vectors) const {
  Trial changed = *this;
  changed.lattice = std::move(vectors);
  return changed;
}

WholeJob::WholeJob(const Trial& trial, size_t sources, std::optional<size_t> targets)
    : trial_(trial), sources_(unevenPoints(sources, trial.options.dim, 1)) {
  if (targets) targets_ = unevenPoints(*targets, trial.options.dim, 2);
}

std::shared_ptr<const Plan> WholeJob::plan(Job& job) const {
  const Options& options = trial_.options;
  Request request;
  request.options = options;
  request.tunings = trial_.tunings;
  request.sources.emplace(job, sources_, options.dim, "sources");
  if (targets_) request.targets.emplace(job, *targets_, options.dim, "targets");
  if (!trial_.lattice.empty()) request.lattice.emplace(options.dim, trial_.lattice);
  InstantScript script(dimOfScript(options), softened);
  Stopwatch watch;
  if (trial_.onMesh && request.sourceCount() > 0 && request.targetCount() > 0) {
    const std::array clouds{&*request.sources, targets_ ? &*request.targets : nullptr};
    const UnitCell cell = wrapIntoCell(job, *request.lattice, std::span(clouds).first(targets_ ? 2 : 1));
    constexpr double cutoff = 0.15;
    return std::make_shared<MeshPlan>(job, Setting{options, *clouds[0], clouds[1], &script, &cell}, cutoff, watch);
  }
  request.run(job, script, watch);
  return request.plan;
}

std::vector<double> WholeJob::apply(Job& job, const Plan& plan) const {
  const Options& options = trial_.options;
  const size_t sources = sources_.size() / options.dim, targets = plan.points().targets().callerCount();
  uint64_t salt = 3;
  const auto strengths = [&](int width) {
    return GivenStrengths(job, signedValues(sources * width, ++salt), "strengths");
  };
  std::array<Input, 2> inputs;
  std::array<Output, 2> outputs;
  // Each in a block of its own, so that a sanitizer sees its ends.
  std::vector<std::vector<double>> arrays;
  for (size_t i = 0; i < inputs.size(); ++i) {
    inputs[i].verify = true;
    for (size_t part = 0; part <= i; ++part)
      inputs[i].parts.push_back({strengths(options.kernel.form->most.charges), {}});
    if (i == 0 && trial_.dipoles) inputs[i].parts[0].dipoles = strengths(options.dim);
    for (int field = 0; field < static_cast<int>(fieldNames.size()); ++field) {
      for (int part = 0; options.wanted[field] && part < (inputs[i].givesComplex(options) ? 2 : 1); ++part)
        outputs[i].arrays[field][part] = arrays.emplace_back(targets * options.widthOf(field));
    }
  }
  InstantScript script(dimOfScript(options), softened);
  Stopwatch watch;
  plan.apply(job, inputs, outputs, &script, watch);

  for (const Output& output : outputs) expectAtMost(std::ranges::max(output.errors), options.tolerance, "the error");
  std::vector<double> numbers;
  for (const std::vector<double>& array : arrays) numbers.insert(numbers.end(), array.begin(), array.end());
  return numbers;
}

}  // namespace fmm::test
