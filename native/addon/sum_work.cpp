#include "addon/errors.hpp"
#include "addon/info.hpp"
#include "addon/plan_handle.hpp"
#include "addon/results.hpp"
#include "addon/values.hpp"
#include "addon/work.hpp"
#include "engine/catalogue.hpp"
#include "engine/request.hpp"

namespace fmm::addon {
namespace {

Kernel kernelIn(const Napi::Object& setup) {
  const auto given = setup.Get("parameters").As<Napi::Array>();
  std::array<double, 4> parameters{};
  for (uint32_t i = 0; i < given.Length(); ++i) parameters.at(i) = given.Get(i).As<Napi::Number>().DoubleValue();
  return kernelNamed(textIn(setup, "kernel"), static_cast<int>(numberIn(setup, "dim")), parameters);
}

/// The member of an enumeration that has this name.
template <class Choice, size_t Count>
Choice choiceIn(const Napi::Object& setup, const char* key, const std::array<const char*, Count>& names) {
  return static_cast<Choice>(std::find(names.begin(), names.end(), textIn(setup, key)) - names.begin());
}

std::optional<GivenStrengths> copyStrengths(Job& job, const Napi::Value& given, int width, size_t sources) {
  if (given.IsUndefined()) return std::nullopt;
  const auto named = given.As<Napi::Object>();
  const std::string name = textIn(named, "name");
  const std::span<const double> numbers = numbersOf(named.Get("values"));
  // A getter among the caller's options can shrink an array after its length was checked.
  if (numbers.size() != sources * width)
    throw Error(Failure::outOfRange, "The length of " + name + " changed during the call.");
  return GivenStrengths(job, numbers, name);
}

class SumWork final : public Work {
 public:
  SumWork(Job& job, const Napi::Object& request);

  double size() const override { return size_; }
  bool asksScriptAtOnce() const override { return !request_.plan; }
  void run(Script& script) override {
    watch_.restart();
    request_.run(job_, script, watch_);
  }
  void freeInputs(bool failed) override;
  Napi::Object outcome(Napi::Env env, size_t scriptBytes) override;

 private:
  void readSetup(const Napi::Object& setup);
  void readInputs(const Napi::Array& inputs);
  /// `out` is undefined, or has the caller's arrays for this field.
  Napi::Value allocateField(const Napi::Value& out, size_t length, bool complex,
                            std::array<std::span<double>, 2>& arrays);

  Job& job_;
  Stopwatch watch_;
  double size_ = 0;
  Request request_;
  /// Empty if the call only makes a plan.
  Napi::ObjectReference results_;
  CallerArrays callerArrays_;
};

SumWork::SumWork(Job& job, const Napi::Object& request) : job_(job) {
  const Napi::Value setup = request.Get("setup"), inputs = request.Get("inputs");
  if (setup.IsUndefined()) {
    const HeldPlan& held = planIn(request.Get("plan"));
    request_.plan = held.plan;
    request_.options = request_.plan->options();
    job_.budget()->charge(held.bytes);
  } else {
    readSetup(setup.As<Napi::Object>());
  }
  request_.plansOnly = inputs.IsUndefined();
  if (!request_.plansOnly) readInputs(inputs.As<Napi::Array>());
  size_ = request_.size();
  watch_.lap(Phase::copy);
}

void SumWork::readSetup(const Napi::Object& setup) {
  request_.options = {kernelIn(setup),
                      static_cast<int>(numberIn(setup, "dim")),
                      numberIn(setup, "tolerance"),
                      {true, flagIn(setup, "gradient"), flagIn(setup, "hessian")},
                      choiceIn<Method>(setup, "method", methodNames),
                      static_cast<int>(numberIn(setup, "order")),
                      static_cast<uint32_t>(std::min<double>(numberIn(setup, "leafSize"), maxPoints))};
  request_.tunings = {{static_cast<int>(numberIn(setup, "separation")), choiceIn<TreeKind>(setup, "tree", treeNames),
                       choiceIn<M2LKind>(setup, "translation", m2lNames)},
                      {setup.Get("rich").IsUndefined() ? std::nullopt : std::optional(flagIn(setup, "rich"))}};
  if (const auto vectors = numbersOf(setup.Get("periodic")); !vectors.empty())
    request_.lattice.emplace(request_.options.dim, vectors);
  const Napi::Value targets = setup.Get("targets");
  const auto sourceNumbers = numbersOf(setup.Get("sources")), targetNumbers = numbersOf(targets);
  // Planning holds the coordinates twice: as they came, and sorted.
  job_.budget()->require(2 * (sourceNumbers.size_bytes() + targetNumbers.size_bytes()));
  request_.sources.emplace(job_, sourceNumbers, request_.options.dim, "sources");
  if (!targets.IsUndefined()) request_.targets.emplace(job_, targetNumbers, request_.options.dim, "targets");
  for (const double width : numbersOf(setup.Get("logBandwidth"))) request_.logBandwidth.push_back(width);
}

void SumWork::readInputs(const Napi::Array& inputs) {
  const size_t sources = request_.sourceCount(), targets = request_.targetCount();
  const Napi::Env env = inputs.Env();
  request_.inputs.resize(inputs.Length());
  request_.outputs.resize(request_.inputs.size());
  results_ = Napi::Persistent(Napi::Array::New(env, request_.inputs.size()).As<Napi::Object>());
  for (uint32_t i = 0; i < request_.inputs.size(); ++i) {
    const auto input = inputs.Get(i).As<Napi::Object>();
    const auto parts = input.Get("parts").As<Napi::Array>();
    request_.inputs[i].verify = flagIn(input, "verify");
    if (const Napi::Value steering = input.Get("steering"); steering.IsObject()) {
      request_.inputs[i].aim = std::min(numberIn(steering.As<Napi::Object>(), "aim"), request_.options.tolerance);
      request_.inputs[i].keepsAim = flagIn(steering.As<Napi::Object>(), "keep");
    }
    for (uint32_t k = 0; k < parts.Length(); ++k) {
      const auto part = parts.Get(k).As<Napi::Object>();
      request_.inputs[i].parts.push_back(
          {copyStrengths(job_, part.Get("charges"), request_.options.kernel.form->most.charges, sources),
           copyStrengths(job_, part.Get("dipoles"), request_.options.dim, sources)});
    }

    auto result = Napi::Object::New(env);
    const Napi::Value out = input.Get("out");
    for (int field = 0; field < static_cast<int>(fieldNames.size()); ++field) {
      if (!request_.options.wanted[field]) continue;
      const size_t length = targets * request_.options.widthOf(field);
      const Napi::Value own = out.IsUndefined() ? out : out.As<Napi::Object>().Get(fieldNames[field]);
      result.Set(fieldNames[field], allocateField(own, length, request_.inputs[i].givesComplex(request_.options),
                                                  request_.outputs[i].arrays[field]));
    }
    results_.Set(i, result);
  }
}

Napi::Value SumWork::allocateField(const Napi::Value& out, size_t length, bool complex,
                                   std::array<std::span<double>, 2>& arrays) {
  const Napi::Env env = out.Env();
  if (!out.IsUndefined()) {
    const auto parts = out.As<Napi::Object>().Get("parts").As<Napi::Array>();
    for (uint32_t k = 0; k < (complex ? 2U : 1U); ++k)
      arrays[k] = callerArrays_.add(job_, parts.Get(k).As<Napi::Object>(), length);
    return out.As<Napi::Object>().Get("field");
  }
  const auto allocate = [&](std::span<double>& part) { return allocateArray(env, job_, length, part); };
  if (!complex) return allocate(arrays[0]);
  auto parts = Napi::Object::New(env);
  parts.Set("re", allocate(arrays[0]));
  parts.Set("im", allocate(arrays[1]));
  return parts;
}

void SumWork::freeInputs(bool failed) {
  request_.sources.reset();
  request_.targets.reset();
  for (Input& input : request_.inputs) input.parts.clear();
  if (failed || !request_.plansOnly) request_.plan.reset();
}

Napi::Object SumWork::outcome(Napi::Env env, size_t scriptBytes) {
  auto outcome = Napi::Object::New(env);
  if (request_.plansOnly) {
    const size_t bytes = job_.budget()->used() - scriptBytes;
    outcome.Set("info", describe(env, request_.plan->report(), watch_, job_.threads(), bytes));
    outcome.Set("plan", wrapPlan(env, {std::move(request_.plan), bytes}));
    return outcome;
  }
  guarded(env, [&] { callerArrays_.deliver(); });
  for (uint32_t i = 0; i < request_.outputs.size(); ++i) {
    auto result = results_.Get(i).As<Napi::Object>();
    if (request_.inputs[i].verify) {
      auto errors = Napi::Object::New(env);
      for (size_t field = 0; field < fieldNames.size(); ++field) {
        if (request_.options.wanted[field]) errors.Set(fieldNames[field], request_.outputs[i].errors[field]);
      }
      result.Set("error", errors);
    }
    if (request_.inputs[i].aim > 0) result.Set("aim", request_.outputs[i].report.aim);
    result.Set("info", describe(env, request_.outputs[i].report, watch_, job_.threads(), job_.budget()->peak()));
  }
  outcome.Set("results", results_.Value());
  return outcome;
}

}  // namespace

std::unique_ptr<Work> readSum(Job& job, const Napi::Object& request) { return std::make_unique<SumWork>(job, request); }

}  // namespace fmm::addon
