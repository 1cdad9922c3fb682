#include "addon/plan_handle.hpp"

#include <map>

#include "base/error.hpp"

namespace fmm::addon {
namespace {

/// The plans of one environment. A handle holds only a number, so no handle or finaliser can reach a freed plan.
class Plans {
 public:
  using Id = uintptr_t;

  explicit Plans(napi_env env) : env_(env) {}
  ~Plans() {
    while (!entries_.empty()) erase(entries_.begin());
  }
  Plans(const Plans&) = delete;
  Plans& operator=(const Plans&) = delete;

  static Plans& of(Napi::Env env) { return *env.GetInstanceData<Plans>(); }
  static Id idOf(const Napi::Value& handle) {
    return static_cast<Id>(handle.As<Napi::Object>().Get(0U).As<Napi::Number>().Int64Value());
  }

  Napi::Object add(HeldPlan held) {
    const Id id = ++lastId_;
    auto handle = Napi::Array::New(env_, 1);  // An element is quicker to reach than a named member.
    handle.Set(0U, static_cast<double>(id));
    const auto entry = entries_.emplace(id, Entry{std::move(held)}).first;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it is never followed.
    if (napi_add_finalizer(env_, handle, reinterpret_cast<void*>(id), finalise, nullptr, &entry->second.handle) !=
        napi_ok) {
      entries_.erase(entry);
      throw Napi::Error::New(env_);
    }
    tellCollector(entry->second.weight());
    return handle;
  }

  const HeldPlan* find(Id id) const {
    const auto entry = entries_.find(id);
    return entry == entries_.end() ? nullptr : &entry->second.held;
  }

  void remove(Id id) {
    if (const auto entry = entries_.find(id); entry != entries_.end()) erase(entry);
  }

  /// Goes on round the plans from where it last stopped, until it has met that many living ones.
  void sweep(size_t living) {
    if (entries_.empty()) return;
    const Napi::HandleScope scope(env_);
    for (size_t left = entries_.size(); left > 0 && living > 0 && !entries_.empty(); --left) {
      auto entry = entries_.upper_bound(lastSwept_);
      if (entry == entries_.end()) entry = entries_.begin();
      lastSwept_ = entry->first;
      napi_value handle = nullptr;
      if (napi_get_reference_value(env_, entry->second.handle, &handle) == napi_ok && !handle) {
        erase(entry);
      } else {
        --living;
      }
    }
  }

 private:
  struct Entry {
    /// Even a plan of no points has parts that no budget counts.
    int64_t weight() const { return static_cast<int64_t>(held.bytes + 2048); }

    HeldPlan held;
    /// Weak. Deleting it also calls off the finaliser.
    napi_ref handle = nullptr;
  };
  using Entries = std::map<Id, Entry>;

  static void finalise(napi_env env, void* id, void* /*hint*/) { of(env).remove(reinterpret_cast<Id>(id)); }

  void erase(Entries::iterator place) {
    const auto entry = entries_.extract(place);
    napi_delete_reference(env_, entry.mapped().handle);
    tellCollector(-entry.mapped().weight());
  }

  void tellCollector(int64_t change) const {
    int64_t total = 0;
    napi_adjust_external_memory(env_, change, &total);
  }

  napi_env env_;
  Entries entries_;
  Id lastId_ = 0, lastSwept_ = 0;
};

}  // namespace

void preparePlans(Napi::Env env) { env.SetInstanceData(new Plans(env)); }

Napi::Value wrapPlan(Napi::Env env, HeldPlan held) { return Plans::of(env).add(std::move(held)); }

const HeldPlan& planIn(const Napi::Value& handle) {
  const HeldPlan* held = Plans::of(handle.Env()).find(Plans::idOf(handle));
  if (!held) throw Error(Failure::disposed, "The plan has been disposed.");
  return *held;
}

void disposePlan(const Napi::Value& handle) { Plans::of(handle.Env()).remove(Plans::idOf(handle)); }

void freeForgottenPlans(Napi::Env env, double points) {
  Plans::of(env).sweep(static_cast<size_t>(std::min(3 + points / 128, 1e6)));
}

}  // namespace fmm::addon
