#pragma once

#include <list>
#include <map>
#include <memory>
#include <mutex>

#include "base/lasting.hpp"

namespace fmm {

/// Keeps the most recently used values, up to a total of their `bytes()`. Jobs may still run while the process exits,
/// so a global one should never be destroyed.
template <class Key, class Value>
class Cache {
 public:
  explicit Cache(size_t capacity) : capacity_(capacity) {}

  /// `make` runs unlocked, since a job may have to wait for its turn in it. Two jobs may then both do the work.
  template <class Make>
  std::shared_ptr<const Value> get(const Key& key, Make make) {
    if (auto known = find(key)) return known;
    std::shared_ptr<const Value> made = make();
    keep(key, made);
    return made;
  }

 private:
  using Entry = std::pair<Key, std::shared_ptr<const Value>>;
  using Entries = std::list<Entry, LastingAllocator<Entry>>;
  using Place = typename Entries::iterator;

  std::shared_ptr<const Value> find(const Key& key) {
    const std::lock_guard lock(mutex_);
    const auto found = places_.find(key);
    if (found == places_.end()) return nullptr;
    recentFirst_.splice(recentFirst_.begin(), recentFirst_, found->second);
    return found->second->second;
  }

  void keep(const Key& key, const std::shared_ptr<const Value>& value) {
    Entries fresh{{key, value}};
    const std::lock_guard lock(mutex_);
    if (!places_.emplace(key, fresh.begin()).second) return;
    recentFirst_.splice(recentFirst_.begin(), fresh);
    for (bytes_ += value->bytes(); bytes_ > capacity_; recentFirst_.pop_back()) {
      bytes_ -= recentFirst_.back().second->bytes();
      places_.erase(recentFirst_.back().first);
    }
  }

  std::mutex mutex_;
  size_t capacity_, bytes_ = 0;
  Entries recentFirst_;
  std::map<Key, Place, std::less<>, LastingAllocator<std::pair<const Key, Place>>> places_;
};

}  // namespace fmm
