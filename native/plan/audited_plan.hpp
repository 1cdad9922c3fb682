#pragma once

#include "plan/audit.hpp"
#include "plan/effort.hpp"
#include "plan/plan.hpp"

namespace fmm {

/// A plan for a kernel with pair loops. An apply sums with the effort that should do, compares with direct sums at a
/// few targets, and tries harder until they agree. A method only says how to sum with a given effort.
class AuditedPlan : public Plan {
 public:
  void apply(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* script,
             Stopwatch& watch) const final;

  /// The effort that should reach the relative error `aim`. Its order is 0 unless a method says otherwise.
  virtual Effort effort(double aim, bool dipoles) const;
  /// What to try after an effort has failed, or nothing if the method can do no better.
  virtual std::optional<Effort> harderThan(Effort failed, double aim, bool dipoles) const;
  /// Adds the sums to the fields.
  virtual Report add(Job& job, Effort effort, Quantities quantities, const PairArrays& arrays,
                     Stopwatch& watch) const = 0;
  /// How many stages of progress add() begins: by default one for the near field, and one for each input's far field.
  virtual size_t stagesFor(size_t inputs) const { return 1 + inputs; }

  const ScaledPotential& potential() const { return potential_; }
  /// Null if results are not audited.
  const AuditSites* auditSites() const { return auditSites_ ? &*auditSites_ : nullptr; }

 protected:
  AuditedPlan(Job& job, const Setting& setting);

  /// For a fast method, once it has its tree. A fixed order is taken on trust.
  void chooseAuditSites() { chooseAuditSites(auditProbes(options_.dim)); }
  void chooseAuditSites(size_t probes);
  /// In the engine's units. No two points are further apart.
  double diameter() const;

 private:
  ScaledPotential potential_;
  std::optional<AuditSites> auditSites_;
};

}  // namespace fmm
