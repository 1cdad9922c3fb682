#include "methods/harmonic/expansion_plan.hpp"

#include "passes/combination.hpp"

#include "geometry/kd_tree.hpp"
#include "passes/far_field.hpp"
#include "plan/decisions.hpp"

namespace fmm {

LeafRule ExpansionPlan::growTree(Job& job, const Setting& setting, TreeKind kind, Stopwatch& watch) {
  job.progress().beginStage(3);
  LeafRule rule = rules_.leafRule(domain_.cell.has_value());
  // Boxes that do not touch have a whole one between them.
  rule.capacity.leastWidth = rule.root.leastWidth = kernel().core();
  if (kind == TreeKind::adaptive) {
    sortIntoTree(job, setting, rule);
  } else {
    sortBy(job, rule.capacity, [&](Tree& tree) {
      if (kind == TreeKind::kd) return buildKdTree(job, rule.capacity, setting.sources, setting.targets, tree);
      return buildUniformTree(job, rootFor(domain_, setting, rule), rule.capacity, setting.sources, setting.targets,
                              tree, [&](std::span<const GridCensus> census) { return rules_.uniformDepth(census); });
    });
  }
  usualAim_ = usualAim(options_, tree());
  job.progress().advance(2);
  watch.lap(Phase::tree);
  return rule;
}

void ExpansionPlan::finishPlan(Job& job, Method method, std::unique_ptr<const Interactions> lists, Stopwatch& watch) {
  chooseAuditSites();
  lists_ = std::move(lists);
  m2lCounts_ = lists_->countM2L(job);
  nearField_.emplace(job, points(), tree(), *lists_);
  job.progress().advance(1);
  watch.lap(Phase::lists);

  usual_ = usualEffort(false);
  representation_ = makeRepresentation(job, usual_);
  report_.method = method;
  report_.pairs = nearField_->pairs();
  report_ = reportOf(usual_, *representation_);
  watch.lap(Phase::operators);
}

Effort ExpansionPlan::effort(double aim, bool dipoles) const {
  Effort effort = PairLoopPlan::effort(aim, dipoles);
  effort.order = rules_.order(aim, dipoles);
  return effort;
}

Effort ExpansionPlan::usualEffort(bool dipoles) const {
  Effort usual = effort(usualAim_, dipoles);
  if (!shares_) return usual;
  usual.orders = ordersByShare(options_, tree(), *shares_, dipoles);
  usual.order = usual.orders.back();
  return usual;
}

Effort ExpansionPlan::firstEffort(const Summation& sum, Spread spread) const {
  const bool dipoles = sum.quantities.dipoles;
  if (!shares_) return effort(std::min(startingTolerance(options_, spread), usualAim_), dipoles);
  if (spread.isDominated())
    return effort(aimForStrongSources(options_, tree(), points().sources, sum.strengths()), dipoles);
  if (spread.isConcentrated()) return effort(options_.tolerance, dipoles);
  return dipoles ? usualEffort(true) : usual_;
}

std::optional<Effort> ExpansionPlan::harderThan(Effort failed, double aim, bool dipoles) const {
  if (failed.order == maxOrder) return std::nullopt;
  Effort harder = effort(aim, dipoles);
  harder.order = std::max(harder.order, failed.order + 1);
  return harder;
}

bool ExpansionPlan::prefersDirect(const Summation& /*sum*/, double aim) const {
  Options tighter = options_;
  tighter.tolerance = aim;
  return options_.method == Method::automatic && directIsCheaper(tighter, counts(), harmonicCosts(tighter, counts()));
}

Report ExpansionPlan::add(const Summation& sum, const Effort& effort) const {
  nearField_->add(sum.job, {kernel(), sum.quantities, nearField_->pairing(), effort.precision, effort.aim}, sum.arrays);
  sum.watch.lap(Phase::near);
  const bool isUsual = hasUsualExpansions(effort);
  const auto atOrder = isUsual ? representation_ : makeRepresentation(sum.job, effort);
  sum.watch.lap(Phase::operators);
  addFarField(sum.job, *atOrder, sum.quantities, sum.arrays, sum.watch);
  return isUsual ? report_ : reportOf(effort, *atOrder);
}

void ExpansionPlan::addFarField(Job& job, const Representation& representation, Quantities quantities,
                                const PairArrays& arrays, Stopwatch& watch) const {
  fmm::addFarField(job, tree(), *lists_, representation, quantities, arrays, watch);
}

HarmonicRepresentation ExpansionPlan::harmonicsOf(Job& job, std::span<const int> orders, const Effort& effort) const {
  return {job,
          options_.dim,
          orders,
          tree().cubes[0].width,
          kernel().lengthExponent,
          tuning_.separation,
          floatUseFor(options_, tree(), effort)};
}

bool ExpansionPlan::hasUsualExpansions(const Effort& effort) const {
  return representation_ && effort.aim == usual_.aim && effort.order == usual_.order &&
         effort.orders == usual_.orders && effort.needsDoubles == usual_.needsDoubles;
}

std::shared_ptr<const Representation> ExpansionPlan::makeRepresentation(Job& job, const Effort& effort) const {
  return std::make_shared<Combination>(kernel(), expansions(job, effort), tree().cubes[0].width);
}

Report ExpansionPlan::reportOf(const Effort& effort, const Representation& representation) const {
  Report report = report_;
  report.order = effort.order;
  report.translations = 0;
  report.translationFlops = 0;
  report.addTranslations(m2lCounts_, representation);
  return report;
}

}  // namespace fmm
