#include "methods/chebyshev/chebyshev_plan.hpp"

#include "methods/chebyshev/separation.hpp"
#include "passes/far_field.hpp"
#include "passes/near_field.hpp"

namespace fmm {

struct ChebyshevPlan::Scheme {
  ChebyshevRepresentation representation;
  std::optional<StoredLists> lists{};
  std::optional<NearField> nearField{};
  /// The Crossings belong to a cache, but count against the job.
  std::optional<Reservation> crossings{};
  Report report{};
};

ChebyshevPlan::ChebyshevPlan(Job& job, const Setting& setting, Stopwatch& watch)
    : AuditedPlan(job, setting), counts_(setting.counts()) {
  watch.lap(Phase::operators);
  constexpr uint64_t treeSteps = ChebyshevSeparation::progressSteps / 8;
  job.progress().beginStage(treeSteps + ChebyshevSeparation::progressSteps);
  LeafRule rule = leafRuleFor(options_, counts_, chebyshevCosts(options_, counts_));
  rule.root = {.tight = wantsTightRoot(potential(), diameter()), .rounded = true};
  sortIntoTree(job, setting, rule);
  watch.lap(Phase::tree);
  rowSizes_ = sizesOfRows(job, roughSpec(options_.quantities(false)), points());
  watch.lap(Phase::check);
  const ChebyshevGoal goal(options_, counts_, options_.tolerance, false, rowSizes_);
  if (const auto finer = leafRuleWithin(reachOf(potential(), goal.negligibleEntry()), rule, options_, tree()))
    sortIntoTree(job, setting, *finer);
  watch.lap(Phase::tree);
  job.progress().advance(treeSteps);
  chooseAuditSites();
  scheme_ = makeScheme(job, goal, watch);
  report_ = scheme_->report;
}

Effort ChebyshevPlan::effort(double aim, bool dipoles) const {
  // Where even the nearest sources have faded, their exponent magnifies the error of r.
  const bool faded = potential().potential == Potential::yukawa && (rowSizes_[0] < 1 || aim < options_.tolerance);
  return {aim, 0, AuditedPlan::effort(faded ? aim / 200 : aim, dipoles).precision};
}

PairSumSpec ChebyshevPlan::roughSpec(Quantities quantities) const {
  return {potential(), quantities, Pairing::oneWay, AuditedPlan::effort(1e-4, quantities.dipoles).precision};
}

std::shared_ptr<const ChebyshevPlan::Scheme> ChebyshevPlan::makeScheme(Job& job, const ChebyshevGoal& goal,
                                                                       Stopwatch& watch) const {
  const auto scheme = std::make_shared<Scheme>(Scheme{{potential(), options_.kernel.components, options_.dim}});
  ChebyshevSeparation separation(tree(), goal, scheme->representation);
  scheme->lists.emplace(job, tree(), separation);
  scheme->crossings.emplace(job.budget(), separation.bytes());
  watch.lap(Phase::operators);
  scheme->nearField.emplace(job, points(), tree(), *scheme->lists);

  Report& report = scheme->report = report_;
  report.method = Method::fmm;
  report.pairs = scheme->nearField->pairs();
  report.order = 0;
  report.translations = 0;
  report.translationFlops = 0;
  for (int level = 1; level <= tree().depth(); ++level) {
    report.order = std::max(report.order, scheme->representation.levels[level].degree);
    for (const StoredLists::Entry& entry : scheme->lists->separated(tree().levels[level])) {
      ++report.translations;
      report.translationFlops += scheme->representation.flops(level, entry.offset);
    }
  }
  watch.lap(Phase::lists);
  return scheme;
}

Report ChebyshevPlan::add(Job& job, Effort effort, Quantities quantities, const PairArrays& arrays,
                          Stopwatch& watch) const {
  auto scheme = scheme_;
  if (effort.aim < options_.tolerance || quantities.dipoles) {
    // These are no ordinary charges, and their field can be far smaller than a row's.
    const FieldSizes sizes = sizesOfFields(job, roughSpec(quantities), points(), arrays);
    watch.lap(Phase::check);
    scheme = makeScheme(job, {options_, counts_, effort.aim, quantities.dipoles, sizes}, watch);
  }
  scheme->nearField->add(job, {potential(), quantities, scheme->nearField->pairing(), effort.precision}, arrays);
  watch.lap(Phase::near);
  FarField(job, tree(), *scheme->lists, scheme->representation).add(quantities, arrays, watch);
  return scheme->report;
}

}  // namespace fmm
