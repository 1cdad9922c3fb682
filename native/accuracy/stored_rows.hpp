// A few rows of a kernel's matrix, kept so that every apply can be audited without asking the kernel.
#pragma once

#include "accuracy/reference.hpp"
#include "pairs/kernel_matrix.hpp"

namespace fmm {

class StoredRows final : public Reference {
 public:
  StoredRows(Job& job, const Points& points, const KernelMatrix& matrix, std::vector<uint32_t> targets);

  /// The slots must be among those of the constructor.
  Planes fields(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const override;
  Planes rounding(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const override;

  /// Whether a sample of the entries is still what `matrix` gives. The caller's function may have changed.
  bool agreesWith(const KernelMatrix& matrix) const;

 private:
  template <class Term>
  Planes sum(Job& job, const Strengths& strengths, std::span<const uint32_t> slots, Term term) const;

  std::vector<uint32_t> targets_;
  Planes rows_;
};

}  // namespace fmm
