#include "addon/call.hpp"

#include "addon/errors.hpp"
#include "addon/info.hpp"
#include "addon/log_sum.hpp"
#include "addon/plan_handle.hpp"
#include "base/headroom.hpp"
#include "methods/make_plan.hpp"

namespace fmm::addon {
namespace {

double numberIn(const Napi::Object& object, const char* key) {
  return object.Get(key).As<Napi::Number>().DoubleValue();
}
bool flagIn(const Napi::Object& object, const char* key) { return object.Get(key).As<Napi::Boolean>().Value(); }
std::string textIn(const Napi::Object& object, const char* key) { return object.Get(key).As<Napi::String>(); }

std::span<const double> numbersOf(const Napi::Value& value) {
  if (value.IsUndefined()) return {};
  const auto array = value.As<Napi::Float64Array>();
  return {array.Data(), array.ElementLength()};
}

Kernel kernelIn(const Napi::Object& setup) {
  const auto* found = std::ranges::find(kernels, textIn(setup, "kernel"), &Kernel::name);
  if (found == std::end(kernels)) throw std::logic_error("unknown kernel");
  Kernel kernel = *found;
  kernel.parameter = numberIn(setup, "parameter");
  kernel.symmetric = kernel.symmetric || flagIn(setup, "symmetric");
  return kernel;
}

/// The member of an enumeration that has this name.
template <class Choice, size_t Count>
Choice choiceIn(const Napi::Object& setup, const char* key, const std::array<const char*, Count>& names) {
  return static_cast<Choice>(std::find(names.begin(), names.end(), textIn(setup, key)) - names.begin());
}

/// Engine threads may use `numbers` for as long as the array lives.
Napi::Float64Array allocateArray(Napi::Env env, Job& job, size_t length, std::span<double>& numbers) {
  job.budget()->charge(length * sizeof(double));
  requireHeadroom(length * sizeof(double));
  Napi::Float64Array array;
  try {
    // JavaScript's constructor throws when memory runs out, where napi_create_arraybuffer ends the process.
    const auto constructor = env.Global().Get("Float64Array").As<Napi::Function>();
    array = constructor.New({Napi::Number::New(env, static_cast<double>(length))}).As<Napi::Float64Array>();
  } catch (const Napi::Error&) {
    throw std::bad_alloc();
  }
  numbers = {array.Data(), length};
  preferHugePages(numbers.data(), numbers.size_bytes());
  return array;
}

std::optional<Cloud> copyStrengths(Job& job, const Napi::Value& given, int width, size_t sources) {
  if (given.IsUndefined()) return std::nullopt;
  const auto named = given.As<Napi::Object>();
  const std::string name = textIn(named, "name");
  const std::span<const double> numbers = numbersOf(named.Get("values"));
  // A getter among the caller's options can shrink an array after its length was checked.
  if (numbers.size() != sources * width)
    throw Error(Failure::outOfRange, "The length of " + name + " changed during the call.");
  return Cloud(job, numbers, width, name);
}

}  // namespace

Call::Call(const Napi::Object& request)
    : job_(static_cast<unsigned>(std::min(numberIn(request, "threads"), 0x1p20)),
           static_cast<size_t>(std::min(numberIn(request, "maxMemory"), 0x1p62))) {
  const Job::Lead lead(job_, Job::Lead::atOnce);
  const Napi::Value setup = request.Get("setup"), inputs = request.Get("inputs");
  if (setup.IsUndefined()) {
    const HeldPlan& held = planIn(request.Get("plan"));
    plan_ = held.plan;
    options_ = plan_->options();
    job_.budget()->charge(held.bytes);
  } else {
    readSetup(setup.As<Napi::Object>());
  }
  const size_t sources = plan_ ? plan_->points().sources.callerCount() : sources_->size();
  const size_t targets = plan_ ? plan_->points().targets().callerCount() : targets_ ? targets_->size() : sources;
  if (!inputs.IsUndefined()) readInputs(inputs.As<Napi::Array>(), sources, targets);
  const Napi::Value onEntries = request.Get("onEntries");
  if (!onEntries.IsUndefined()) onEntries_ = Napi::Persistent(onEntries.As<Napi::Function>());
  if (!onEntries.IsUndefined() && !plan_) allocateBatches(request.Env());

  // An apply takes about as long for each point as a thousand pairs.
  const double pairs =
      options_.method == Method::direct ? static_cast<double>(sources) * static_cast<double>(targets) : 0;
  size_ = (static_cast<double>(sources + targets) + pairs / 1000) *
          static_cast<double>(std::max<size_t>(inputs_.size(), 1));
  // Compressing a kernel takes about as long as a hundred applies.
  if (!plan_ && (!options_.kernel.isVectorised() || options_.method == Method::skeleton)) size_ *= 100;
  freeForgottenPlans(request.Env(), size_);
  watch_.lap(Phase::copy);
}

void Call::readSetup(const Napi::Object& setup) {
  options_ = {kernelIn(setup),
              static_cast<int>(numberIn(setup, "dim")),
              numberIn(setup, "tolerance"),
              {true, flagIn(setup, "gradient"), flagIn(setup, "hessian")},
              choiceIn<Method>(setup, "method", methodNames),
              static_cast<int>(numberIn(setup, "order")),
              static_cast<uint32_t>(std::min<double>(numberIn(setup, "leafSize"), maxPoints)),
              setup.Get("rich").IsUndefined() ? std::nullopt : std::optional(flagIn(setup, "rich")),
              static_cast<int>(numberIn(setup, "separation")),
              choiceIn<TreeKind>(setup, "tree", treeNames),
              choiceIn<TranslationKind>(setup, "translation", translationNames)};
  const Napi::Value targets = setup.Get("targets");
  const auto sourceNumbers = numbersOf(setup.Get("sources")), targetNumbers = numbersOf(targets);
  // Planning holds the coordinates twice: as they came, and sorted.
  job_.budget()->require(2 * (sourceNumbers.size_bytes() + targetNumbers.size_bytes()));
  sources_.emplace(job_, sourceNumbers, options_.dim, "sources");
  if (!targets.IsUndefined()) targets_.emplace(job_, targetNumbers, options_.dim, "targets");
  for (const double width : numbersOf(setup.Get("logBandwidth"))) logBandwidth_.push_back(width);
}

void Call::allocateBatches(Napi::Env env) {
  // Over a millisecond's worth of a cheap kernel, so that the trips between the threads cost little.
  constexpr size_t entries = 1 << 17;
  const size_t before = job_.budget()->used();
  const auto hold = [&](size_t length, std::span<double>& numbers) {
    return Napi::Persistent(allocateArray(env, job_, length, numbers).As<Napi::Object>());
  };
  for (size_t i = 0; i < script_.batches.size(); ++i) {
    scriptRequests_[i] = hold(entries / 4, script_.batches[i].request);
    scriptReplies_[i] = hold(entries, script_.batches[i].reply);
  }
  scriptBytes_ = job_.budget()->used() - before;
}

void Call::askScript(size_t batch, const Napi::Value& resume) {
  try {
    if (scriptReplies_.back().IsEmpty()) allocateBatches(resume.Env());
  } catch (...) {
    script_.failure = std::current_exception();
    script_.batches = {};
    if (resume.IsFunction()) resume.As<Napi::Function>().Call({});
    return;
  }
  const auto blocks = Napi::Number::New(resume.Env(), static_cast<double>(script_.batches[batch].blocks));
  onEntries_.Call({scriptRequests_[batch].Value(), blocks, scriptReplies_[batch].Value(), resume});
}

void Call::readInputs(const Napi::Array& inputs, size_t sources, size_t targets) {
  const Napi::Env env = inputs.Env();
  inputs_.resize(inputs.Length());
  outputs_.resize(inputs_.size());
  results_ = Napi::Persistent(Napi::Array::New(env, inputs_.size()).As<Napi::Object>());
  for (uint32_t i = 0; i < inputs_.size(); ++i) {
    const auto input = inputs.Get(i).As<Napi::Object>();
    const auto parts = input.Get("parts").As<Napi::Array>();
    inputs_[i].verify = flagIn(input, "verify");
    if (const Napi::Value steering = input.Get("steering"); steering.IsObject()) {
      inputs_[i].aim = std::min(numberIn(steering.As<Napi::Object>(), "aim"), options_.tolerance);
      inputs_[i].keepsAim = flagIn(steering.As<Napi::Object>(), "keep");
    }
    for (uint32_t k = 0; k < parts.Length(); ++k) {
      const auto part = parts.Get(k).As<Napi::Object>();
      inputs_[i].parts.push_back({copyStrengths(job_, part.Get("charges"), options_.kernel.charges, sources),
                                  copyStrengths(job_, part.Get("dipoles"), options_.dim, sources)});
    }

    auto result = Napi::Object::New(env);
    for (int field = 0; field < static_cast<int>(fieldNames.size()); ++field) {
      if (!options_.wanted[field]) continue;
      const size_t length = targets * options_.widthOf(field);
      result.Set(fieldNames[field],
                 allocateField(env, length, inputs_[i].givesComplex(options_), outputs_[i].arrays[field]));
    }
    results_.Set(i, result);
  }
}

Napi::Value Call::allocateField(Napi::Env env, size_t length, bool complex, std::array<std::span<double>, 2>& arrays) {
  const auto allocate = [&](std::span<double>& part) { return allocateArray(env, job_, length, part); };
  if (!complex) return allocate(arrays[0]);
  auto parts = Napi::Object::New(env);
  parts.Set("re", allocate(arrays[0]));
  parts.Set("im", allocate(arrays[1]));
  return parts;
}

void Call::compute(Job::Lead::Manner manner) noexcept {
  try {
    job_.throwIfCancelled();
    const Job::Lead lead(job_, manner);
    watch_.restart();
    if (!logBandwidth_.empty()) {
      computeLogSum(job_, *sources_, *targets_, logBandwidth_, options_.tolerance, inputs_[0], outputs_[0], watch_);
    } else if (!plan_) {
      if (results_.IsEmpty()) job_.progress().expectStages(1);
      plan_ = makePlan(job_, {options_, *sources_, targets_ ? &*targets_ : nullptr, &script_}, watch_);
      sources_.reset();
      targets_.reset();
    }
    if (plan_) plan_->apply(job_, inputs_, outputs_, &script_, watch_);
  } catch (...) {
    failure_ = std::current_exception();
  }
  // Here rather than on the JavaScript thread.
  sources_.reset();
  targets_.reset();
  for (Input& input : inputs_) input.parts.clear();
  if (failure_ || !results_.IsEmpty()) plan_.reset();
}

Napi::Object Call::outcome(Napi::Env env) {
  if (failure_) throw toJavaScript(env, failure_);
  auto outcome = Napi::Object::New(env);
  if (results_.IsEmpty()) {
    const size_t bytes = job_.budget()->used() - scriptBytes_;
    outcome.Set("info", describe(env, plan_->report(), watch_, job_.threads(), bytes));
    outcome.Set("plan", wrapPlan(env, {std::move(plan_), bytes}));
    return outcome;
  }
  for (uint32_t i = 0; i < outputs_.size(); ++i) {
    auto result = results_.Get(i).As<Napi::Object>();
    if (inputs_[i].verify) {
      auto errors = Napi::Object::New(env);
      for (size_t field = 0; field < fieldNames.size(); ++field) {
        if (options_.wanted[field]) errors.Set(fieldNames[field], outputs_[i].errors[field]);
      }
      result.Set("error", errors);
    }
    if (inputs_[i].aim > 0) result.Set("aim", outputs_[i].report.aim);
    result.Set("info", describe(env, outputs_[i].report, watch_, job_.threads(), job_.budget()->peak()));
  }
  outcome.Set("results", results_.Value());
  return outcome;
}

}  // namespace fmm::addon
