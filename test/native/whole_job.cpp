#include "whole_job.hpp"

#include "base/sampling.hpp"
#include "engine/catalogue.hpp"
#include "engine/request.hpp"
#include "harness.hpp"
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

/// Answers at once, on the thread that asks.
class SoftenedScript : public Script {
 public:
  explicit SoftenedScript(const Options& options) : dim_(options.kernel.isScripted() ? options.dim : 1) {
    for (size_t i = 0; i < batches.size(); ++i) {
      batches[i].request = storage_[2 * i] = std::vector<double>(1 << 13);
      batches[i].reply = storage_[2 * i + 1] = std::vector<double>(1 << 15);
    }
    ask = [this](size_t batch) { answer(batches[batch]); };
    wait = [] {};
  }

 private:
  void answer(const Batch& batch) const {
    const double* block = batch.request.data();
    double* value = batch.reply.data();
    for (size_t b = 0; b < batch.blocks; ++b) {
      const double *targets = block + 2, *sources = targets + dim_ * static_cast<size_t>(block[0]);
      block = sources + dim_ * static_cast<size_t>(block[1]);
      for (const double* y = sources; y < block; y += dim_) {
        for (const double* x = targets; x < sources; x += dim_) {
          double square = 0.01;
          for (size_t axis = 0; axis < dim_; ++axis) square += (x[axis] - y[axis]) * (x[axis] - y[axis]);
          *value++ = 1 / std::sqrt(square);
        }
      }
    }
  }

  size_t dim_;
  std::array<std::vector<double>, 4> storage_;
};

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
  SoftenedScript script(options);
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
  SoftenedScript script(options);
  Stopwatch watch;
  plan.apply(job, inputs, outputs, &script, watch);

  for (const Output& output : outputs) expectAtMost(std::ranges::max(output.errors), options.tolerance, "the error");
  std::vector<double> numbers;
  for (const std::vector<double>& array : arrays) numbers.insert(numbers.end(), array.begin(), array.end());
  return numbers;
}

}  // namespace fmm::test
