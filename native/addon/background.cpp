#include "addon/background.hpp"

#include <condition_variable>
#include <mutex>

#include "addon/call.hpp"
#include "addon/errors.hpp"
#include "base/job_queue.hpp"

namespace fmm::addon {
namespace {

/// A call that runs on another thread, and its line back to JavaScript.
///
/// It ends in one of two ways. Either the job finishes and lets go of the line, or the environment is torn down: then a
/// cleanup hook cancels the job and waits for it, while the arrays that it writes to still exist. In both cases, the
/// line's finaliser destroys this object on the JavaScript thread.
class BackgroundCall {
 public:
  explicit BackgroundCall(const Napi::Object& request) : env_(request.Env()), call_(request) {
    call_.script().ask = [this](size_t batch) { postBatch(batch); };
    call_.script().wait = [this] { waitForReply(); };
    const Napi::Value onProgress = request.Get("onProgress");
    if (onProgress.IsUndefined()) return;
    onProgress_ = Napi::Persistent(onProgress.As<Napi::Function>());
    call_.job().reportProgressTo([this](double fraction) {
      fraction_ = fraction;
      napi_call_threadsafe_function(line_, &fraction_, napi_tsfn_nonblocking);
    });
  }

  static void start(const std::shared_ptr<BackgroundCall>& self, const Napi::Function& done) {
    const Napi::Env env = self->env_;
    NAPI_THROW_IF_FAILED_VOID(
        env, napi_create_threadsafe_function(env, done, nullptr, Napi::String::New(env, "fast-multipole"), 0, 1,
                                             self.get(), finalise, self.get(), receive, &self->line_));
    self->self_ = self;
    // Hooks run in reverse order, so this one comes before the one that closes the line.
    napi_add_env_cleanup_hook(env, abandon, self.get());
    self->hooked_ = true;
    try {
      runInBackground(self->call_.job(), self->call_.size(), [running = self.get()] { running->run(); });
    } catch (...) {
      self->hangUp();
      throw;
    }
  }

  void cancel() {
    cancelInBackground(call_.job());
    resume();
  }

 private:
  void run() {
    call_.compute(Job::Lead::takingTurns);
    napi_call_threadsafe_function(line_, nullptr, napi_tsfn_nonblocking);
    hangUp();
  }

  void postBatch(size_t batch) {
    askedBatch_ = batch;
    if (napi_call_threadsafe_function(line_, &askedBatch_, napi_tsfn_nonblocking) != napi_ok) call_.job().cancel();
  }

  void waitForReply() {
    call_.job().idle([&] {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return std::exchange(replied_, false) || call_.job().cancelled(); });
    });
    call_.job().throwIfCancelled();
  }

  void askScript() {
    const auto resume = Napi::Function::New(env_, [weak = std::weak_ptr(self_)](const Napi::CallbackInfo&) {
      if (const auto running = weak.lock()) running->resume();
    });
    if (!call_.job().cancelled()) call_.askScript(askedBatch_, resume);
  }

  void resume() {
    const std::lock_guard lock(mutex_);
    replied_ = true;
    changed_.notify_all();
  }

  void hangUp() {
    const std::lock_guard lock(mutex_);
    napi_release_threadsafe_function(line_, napi_tsfn_release);
    finished_ = true;
    changed_.notify_all();
  }

  void waitUntilFinished() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return finished_; });
  }

  /// A message points to the member that has news, or is null at the end.
  static void receive(napi_env rawEnv, napi_value done, void* context, void* data) {
    if (!rawEnv) return;
    const Napi::Env env(rawEnv);
    auto& self = *static_cast<BackgroundCall*>(context);
    try {
      if (data == &self.fraction_) return self.tellProgress();
      if (data == &self.askedBatch_) return self.askScript();
      Napi::Value error = env.Undefined(), outcome = env.Undefined();
      try {
        outcome = guarded(env, [&] { return self.call_.outcome(env); });
      } catch (const Napi::Error& failure) {
        error = failure.Value();
      }
      Napi::Function(env, done).Call({error, outcome});
    } catch (const Napi::Error&) {
      // The callbacks do not throw, so the environment is being terminated and there is nobody left to tell.
    }
  }

  /// Messages that piled up behind a busy event loop all see the latest fraction, which is told once.
  void tellProgress() {
    const double fraction = fraction_;
    if (fraction > std::exchange(toldFraction_, fraction)) onProgress_.Call({Napi::Number::New(env_, fraction)});
  }

  static void abandon(void* data) {
    auto& self = *static_cast<BackgroundCall*>(data);
    self.hooked_ = false;
    self.cancel();
    self.waitUntilFinished();
  }

  static void finalise(napi_env env, void* data, void* /*hint*/) {
    auto& self = *static_cast<BackgroundCall*>(data);
    if (self.hooked_) napi_remove_env_cleanup_hook(env, abandon, data);
    self.call_.job().cancel();
    self.resume();
    self.waitUntilFinished();
    std::exchange(self.self_, nullptr);
  }

  Napi::Env env_;
  Call call_;
  Napi::FunctionReference onProgress_;
  std::atomic<double> fraction_ = 0;
  double toldFraction_ = 0;
  std::atomic<size_t> askedBatch_ = 0;
  napi_threadsafe_function line_ = nullptr;
  std::shared_ptr<BackgroundCall> self_;
  bool hooked_ = false;

  std::mutex mutex_;
  std::condition_variable changed_;
  bool finished_ = false, replied_ = false;
};

}  // namespace

Napi::Function startInBackground(const Napi::Object& request, const Napi::Function& done) {
  const auto call = std::make_shared<BackgroundCall>(request);
  const auto cancel = Napi::Function::New(request.Env(), [weak = std::weak_ptr(call)](const Napi::CallbackInfo&) {
    if (const auto running = weak.lock()) running->cancel();
  });
  BackgroundCall::start(call, done);
  return cancel;
}

}  // namespace fmm::addon
