#include "base/interruption.hpp"

#include <utility>

#include "base/error.hpp"

namespace fmm {
namespace {

/// A tiny sum ends before the first question.
constexpr unsigned checksAtFirst = 96, checksLater = 8;

thread_local Interruption* innermost = nullptr;

}  // namespace

Interruption::Interruption(Question isEnding, void* host)
    : isEnding_(isEnding), host_(host), outer_(std::exchange(innermost, this)), checksLeft_(checksAtFirst) {}

Interruption::~Interruption() { innermost = outer_; }

bool Interruption::isDue() noexcept {
  Interruption* const self = innermost;
  if (!self || --self->checksLeft_ > 0) return false;
  self->checksLeft_ = checksLater;
  return self->isEnding_(self->host_);
}

void throwIfInterrupted() {
  if (Interruption::isDue()) throw Error(Failure::aborted, "The job was aborted.");
}

}  // namespace fmm
