#include "addon/results.hpp"
#include "addon/values.hpp"
#include "addon/work.hpp"
#include "fit/fit.hpp"
#include "fit/prediction.hpp"

namespace fmm::addon {
namespace {

std::optional<int> degreeIn(const Napi::Object& object, const char* key) {
  return object.Get(key).IsUndefined() ? std::nullopt : std::optional(static_cast<int>(numberIn(object, key)));
}

Napi::Array listOf(Napi::Env env, std::span<const double> numbers) {
  auto list = Napi::Array::New(env);
  for (const double number : numbers) list.Set(list.Length(), number);
  return list;
}

std::vector<double> listIn(const Napi::Object& object, const char* key) {
  const auto list = object.Get(key).As<Napi::Array>();
  std::vector<double> numbers(list.Length());
  for (uint32_t i = 0; i < list.Length(); ++i) numbers[i] = list.Get(i).As<Napi::Number>().DoubleValue();
  return numbers;
}

/// The points, a number for each, and their smoothing.
struct Samples {
  Samples(Job& job, const Napi::Object& given, const char* numbersKey)
      : points(job, numbersOf(given.Get("points")), static_cast<int>(numberIn(given, "dim")), "points"),
        numbers(job, numbersOf(given.Get(numbersKey)), numbersKey),
        smoothing(job, numbersOf(given.Get("smoothing")), "smoothing") {}

  Cloud points;
  GivenStrengths numbers, smoothing;
};

class FitWork final : public Work {
 public:
  FitWork(Job& job, const Napi::Object& task)
      : job_(job),
        samples_(std::in_place, job, task, "values"),
        problem_{samples_->points,
                 samples_->numbers,
                 samples_->smoothing.values,
                 {degreeIn(task, "kernelDegree"), degreeIn(task, "degree")},
                 numberIn(task, "tolerance"),
                 textIn(task, "widthOption")},
        outcome_(Napi::Persistent(Napi::Object::New(task.Env()))) {
    outcome_.Set("weights", allocateArray(task.Env(), job, samples_->points.size(), weights_));
  }

  /// A fit takes a few dozen sums.
  double size() const override { return 50 * static_cast<double>(weights_.size()); }
  void run(Script& script) override { fitted_ = fit::fitModel(job_, script, problem_, weights_); }
  void freeInputs(bool /*failed*/) override { samples_.reset(); }

  Napi::Object outcome(Napi::Env env, size_t /*scriptBytes*/) override {
    const fit::Monomials& monomials = fitted_.trend.monomials;
    Napi::Object outcome = outcome_.Value();
    outcome.Set("degree", monomials.degree);
    outcome.Set("centre", listOf(env, std::span(monomials.centre).first(monomials.dim)));
    outcome.Set("radius", monomials.radius);
    outcome.Set("coefficients", listOf(env, fitted_.trend.coefficients));
    outcome.Set("allowedError", fitted_.accuracy.allowed);
    outcome.Set("sizeOfSum", fitted_.accuracy.sizeOfSum);
    outcome.Set("kernelDegree", fitted_.kernelDegree);
    outcome.Set("iterations", static_cast<double>(fitted_.iterations));
    outcome.Set("residual", fitted_.residual);
    outcome.Set("chosenSmoothing", fitted_.smoothing);
    return outcome;
  }

 private:
  Job& job_;
  std::optional<Samples> samples_;
  fit::Problem problem_;
  Napi::ObjectReference outcome_;
  std::span<double> weights_;
  fit::Fitted fitted_{};
};

class PredictionWork final : public Work {
 public:
  PredictionWork(Job& job, const Napi::Object& task)
      : job_(job),
        samples_(std::in_place, job, task, "weights"),
        targets_(std::in_place, job, numbersOf(task.Get("targets")), samples_->points.dim, "targets"),
        outcome_(Napi::Persistent(Napi::Object::New(task.Env()))) {
    const int dim = targets_->dim;
    trend_ = {{dim, static_cast<int>(numberIn(task, "degree")), Vector::at(listIn(task, "centre").data(), dim),
               numberIn(task, "radius")},
              listIn(task, "coefficients")};
    accuracy_ = {numberIn(task, "allowedError"), numberIn(task, "sizeOfSum")};
    const auto allocate = [&](const char* key, size_t width, std::span<double>& numbers) {
      outcome_.Set(key, allocateArray(task.Env(), job, width * targets_->size(), numbers));
    };
    allocate("values", 1, prediction_.values);
    if (flagIn(task, "gradient")) allocate("gradient", dim, prediction_.gradient);
    if (flagIn(task, "deviation")) allocate("deviation", 1, prediction_.deviation);
    // A deviation takes as long as a hundred targets of a sum.
    size_ = static_cast<double>(samples_->points.size() + targets_->size() + 100 * prediction_.deviation.size());
  }

  double size() const override { return size_; }
  void run(Script& script) override {
    const fit::Model model{{samples_->points, samples_->smoothing.values}, samples_->numbers.values, trend_, accuracy_};
    fit::predict(job_, script, model, *targets_, prediction_);
  }
  void freeInputs(bool /*failed*/) override {
    samples_.reset();
    targets_.reset();
  }
  Napi::Object outcome(Napi::Env /*env*/, size_t /*scriptBytes*/) override { return outcome_.Value(); }

 private:
  Job& job_;
  std::optional<Samples> samples_;
  std::optional<Cloud> targets_;
  Napi::ObjectReference outcome_;
  fit::Trend trend_;
  fit::Accuracy accuracy_{};
  fit::Prediction prediction_;
  double size_ = 0;
};

}  // namespace

std::unique_ptr<Work> readFit(Job& job, const Napi::Object& task) { return std::make_unique<FitWork>(job, task); }

std::unique_ptr<Work> readPrediction(Job& job, const Napi::Object& task) {
  return std::make_unique<PredictionWork>(job, task);
}

}  // namespace fmm::addon
