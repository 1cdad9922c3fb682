// A job's memory budget, and the array type that draws on it.
#pragma once

#include <atomic>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/pages.hpp"

namespace fmm {

class Budget {
 public:
  explicit Budget(size_t limit) : limit_(limit) {}

  /// Throws Failure::memoryLimit unless that much more would fit.
  void require(size_t bytes) const;
  /// Like require(), and counts the bytes as used.
  void charge(size_t bytes);
  void refund(size_t bytes) noexcept { used_ -= bytes; }

  size_t used() const { return used_; }
  size_t peak() const { return peak_; }

 private:
  [[noreturn]] void refuse(size_t needed) const;

  size_t limit_;
  std::atomic<size_t> used_ = 0, peak_ = 0;
};

/// Counts memory that lies elsewhere against a budget, while it lives.
class Reservation {
 public:
  Reservation(std::shared_ptr<Budget> budget, size_t bytes) : budget_(std::move(budget)), bytes_(bytes) {
    budget_->charge(bytes);
  }
  Reservation(Reservation&& other) noexcept : budget_(std::move(other.budget_)), bytes_(other.bytes_) {}
  ~Reservation() {
    if (budget_) budget_->refund(bytes_);
  }

 private:
  std::shared_ptr<Budget> budget_;
  size_t bytes_;
};

template <class T>
struct BudgetAllocator {
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;

  BudgetAllocator(std::shared_ptr<Budget> budget) : budget(std::move(budget)) {}
  BudgetAllocator(const BudgetAllocator&) = default;  // No move: an array that was moved from keeps its budget.
  BudgetAllocator& operator=(const BudgetAllocator&) = default;
  template <class U>
  BudgetAllocator(const BudgetAllocator<U>& other) : budget(other.budget) {}

  T* allocate(size_t count) {
    budget->charge(count * sizeof(T));
    try {
      return static_cast<T*>(allocateBlock(count * sizeof(T)));
    } catch (...) {
      budget->refund(count * sizeof(T));
      throw;
    }
  }
  void deallocate(T* block, size_t count) noexcept {
    releaseBlock(block, count * sizeof(T));
    budget->refund(count * sizeof(T));
  }
  /// Leaves plain data unset, so that its first touch happens in the threaded loop that fills it.
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  bool operator==(const BudgetAllocator&) const = default;

  std::shared_ptr<Budget> budget;
};

/// Everything that grows with the problem lives in one of these. New elements start out unset.
template <class T>
using Array = std::vector<T, BudgetAllocator<T>>;

}  // namespace fmm
