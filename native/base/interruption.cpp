#include "base/interruption.hpp"

#include <utility>

#include "base/error.hpp"

namespace fmm {
namespace {

constexpr unsigned checksPerQuestion = 8;

thread_local Interruption* innermost = nullptr;

}  // namespace

Interruption::Interruption(Question isEnding, void* host)
    : isEnding_(isEnding), host_(host), outer_(std::exchange(innermost, this)) {}

Interruption::~Interruption() { innermost = outer_; }

bool Interruption::isDue() noexcept {
  Interruption* const self = innermost;
  return self && ++self->checks_ % checksPerQuestion == 0 && self->isEnding_(self->host_);
}

void throwIfInterrupted() {
  if (Interruption::isDue()) throw Error(Failure::aborted, "The job was aborted.");
}

}  // namespace fmm
