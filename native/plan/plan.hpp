#pragma once

#include <memory>

#include "accuracy/reference.hpp"
#include "accuracy/sites.hpp"
#include "pairs/kernel_matrix.hpp"
#include "plan/costs.hpp"
#include "plan/effort.hpp"

namespace fmm {

/// What a plan is made from. None of it is needed afterwards.
struct Setting {
  const Options& options;
  const Cloud& sources;
  /// Null if the targets are the sources.
  const Cloud* targets;
  /// For a scripted kernel.
  Script* script;
  /// In the caller's units. Null in open space.
  const UnitCell* cell = nullptr;

  Counts counts() const {
    return {static_cast<double>(sources.size()), static_cast<double>((targets ? targets : &sources)->size()), !targets};
  }
};

/// Some inputs on their way through a plan.
struct Summation {
  Job& job;
  Script* script;
  Stopwatch& watch;
  Quantities quantities;
  PairArrays arrays;
  /// The planes of `arrays.strengths`, for a plan that has asked for room behind the sources.
  WritePlanes room;
  /// Of all its strengths. A direct sum does not find it.
  double sumOfSquares;
  /// A bit for each of `arrays.inputs` that is the real part of a complex input, whose imaginary part is the next.
  unsigned complexInputs;

  Strengths strengths() const { return {arrays.strengths, quantities, arrays.inputs}; }
};

/// A reference, and where to compare with it.
struct Check {
  std::shared_ptr<const Reference> reference;
  AuditSites sites;
};

/// All that depends on the points alone. Any number of applies can share it.
///
/// An apply sums with the effort that should do, audits the result, and tries harder until it passes (apply.cpp).
/// A method only says how to sum with a given effort, and against which references.
class Plan {
 public:
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  virtual ~Plan() = default;

  /// Sums each input into its output. Inputs that stand together share work.
  void apply(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* script,
             Stopwatch& watch) const;

  /// The effort that should reach the tolerance.
  virtual Effort firstEffort(const Summation& sum, Spread spread) const = 0;
  /// What to try for `aim` after an effort has failed, or nothing if the method can do no better.
  virtual std::optional<Effort> harderThan(Effort failed, double aim, bool dipoles) const = 0;
  /// Adds the sums to the fields.
  virtual Report add(const Summation& sum, const Effort& effort) const = 0;
  /// The same for every pair, to rounding.
  virtual Report addDirectly(const Summation& sum) const = 0;
  /// Whether that is the better way to an aim below the tolerance.
  virtual bool prefersDirect(const Summation& /*sum*/, double /*aim*/) const { return false; }
  /// How many stages of progress add() begins: by default one for the near field, and one for each input's far field.
  virtual size_t stagesFor(size_t inputs) const { return 1 + inputs; }
  /// How long a plane of strengths or of fields must be.
  virtual size_t planeLength(Side side) const { return (tree_.boxes[0].*side).size(); }

  /// The reference of every apply, at auditSites(). It must cost little.
  virtual std::shared_ptr<const Reference> routineReference(const Summation& sum, const Effort& effort) const = 0;
  /// Roughly how many times as large the worst field would be if the strengths had random signs.
  virtual double cancellation(const Summation& sum, const Readout& readout, Spread spread) const = 0;
  /// Whether the routine reference can be asked at any other target too.
  virtual bool probesAnywhere() const { return true; }
  /// If it cannot, the error that the plan expects of such a result, whatever the probes say.
  virtual double foreseenError(FieldShape /*shape*/, double /*aim*/) const { return 0; }
  /// False if the kernel is needed to do better, and is no longer what it was.
  virtual bool canRefine(const Summation& /*sum*/) const { return true; }
  /// More probes than auditSites(), for a plan that probesAnywhere().
  virtual AuditSites secondSites() const { return auditSites(); }
  /// For a result that has failed, or whose field is `local`.
  virtual Check secondOpinion(const Summation& sum, bool local) const = 0;
  /// For `verify`. It shares nothing with the plan but the points.
  virtual Planes independentFields(const Summation& sum, std::span<const uint32_t> slots) const = 0;
  /// Throws if the kernel is to blame for a result that is not finite.
  virtual void blameKernel() const {}

  const Options& options() const { return options_; }
  Counts counts() const { return counts_; }
  const Points& points() const { return *points_; }
  /// A single box, without a cube, for a direct sum in open space.
  const Tree& tree() const { return tree_; }
  /// Strengths and fields are scaled for its unit of length.
  const Kernel& kernel() const { return options_.kernel; }
  const Report& report() const { return report_; }
  const AuditSites& auditSites() const { return *auditSites_; }

 protected:
  Plan(Job& job, const Setting& setting);

  /// One of these gives the plan its points and its tree.
  void keepCallerOrder(Job& job, const Setting& setting);
  void sortIntoTree(Job& job, const Setting& setting, const LeafRule& rule);
  void sortIntoTree(Job& job, const Setting& setting, const Cube& root, LeafCapacity capacity);
  /// For any other tree: `build` fills it, and returns the points in its order.
  void sortBy(Job& job, LeafCapacity capacity, const std::function<Points(Tree&)>& build);

  /// For a plan that sums every pair, once it has its points.
  void describeDirectSum();

  Options options_;
  Counts counts_;
  Domain domain_;
  Report report_;
  std::optional<AuditSites> auditSites_;

 private:
  Tree tree_;
  std::optional<Points> points_;
};

}  // namespace fmm
