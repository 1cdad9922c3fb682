#include "methods/sweep_plan.hpp"

#include "methods/method_rules.hpp"
#include "tree/box_bounds.hpp"
#include "tree/row.hpp"

namespace fmm {
namespace {

/// A cell is summed directly with the one on either side.
class RowLists final : public Interactions {
 public:
  explicit RowLists(Range cells) : cells_(cells) {}

  void findUneven(BoxIndex cell, Lists::Uneven& lists) const override {
    lists.u.clear();
    if (cell > cells_.begin) lists.u.push_back(cell - 1);
    if (cell + 1 < cells_.end) lists.u.push_back(cell + 1);
  }
  void addTransfers(Range /*boxes*/, Expansions /*expansions*/, Array<Transfer>& /*scratch*/,
                    Expander& /*expander*/) const override {}

 private:
  Range cells_;
};

}  // namespace

/// Pass 0 goes to the right, and pass 1 to the left. Only the refitting has to follow the order of the cells.
class SweepPlan::Passes {
 public:
  Passes(Job& job, const SweepPlan& plan, int order, Quantities quantities)
      : job_(job),
        plan_(plan),
        cells_(plan.anchors_.points()),
        sites_(plan.geometry_, order),
        strengths_(quantities.strengths()),
        charges_(job.budget(), 2 * strengths_, cells_ * order) {}

  /// Replaces the sources of each cell alone by virtual charges.
  void fitCells(const FieldArrays& arrays) {
    job_.share(Job::blocksIn(cells_, cellsPerTask), [&](Tasks& tasks) {
      const auto fitter = makeChargeFitter(sites_, job_.budget());
      forEachCell(tasks, [&](int pass, size_t cell) {
        const Range slots = boxOf(cell).sources;
        for (size_t s = 0; s < strengths_; ++s) {
          fitter->fit({arrays.sources[0] + slots.begin, slots.size()}, arrays.strengths[s] + slots.begin,
                      anchorOf(pass, cell), senseOf(pass), chargesOf(pass, cell, s));
        }
      });
    });
  }

  /// Adds to them those of all cells before it.
  void carry() {
    // A stretch at a time, so that the job can be stopped.
    const size_t stretch = 1 + (size_t{1} << 23) / (sites_.size() * sites_.size());
    for (size_t first = 1; first < cells_; first += stretch) {
      job_.forEach(2, [&](size_t task) {
        const int pass = static_cast<int>(task);
        const auto fitter = makeChargeFitter(sites_, job_.budget());
        for (size_t step = first; step < std::min(first + stretch, cells_); ++step) {
          const size_t cell = pass == 0 ? step : cells_ - 1 - step, last = pass == 0 ? cell - 1 : cell + 1;
          if (std::isinf(anchorOf(pass, last))) continue;
          const double distance = std::abs(anchorOf(pass, cell) - anchorOf(pass, last));
          for (size_t s = 0; s < strengths_; ++s)
            fitter->refit(chargesOf(pass, last, s), distance, chargesOf(pass, cell, s));
        }
      });
    }
  }

  /// Sums them at the targets by the kernel's own pair loop, in coordinates that start at their anchor.
  void evaluate(const FieldArrays& arrays, Precision precision) {
    constexpr uint32_t chunk = 256;
    const Range columns{0, static_cast<uint32_t>(sites_.size())};
    const Quantities quantities = arrays.quantities;
    job_.share(Job::blocksIn(cells_, cellsPerTask), [&](Tasks& tasks) {
      Planes sources(job_.budget(), 1 + strengths_, columns.end),
          targets(job_.budget(), 1 + quantities.fields(), chunk);
      const PairArrays local{sources.view(), sources.view().from(1), targets.view(), targets.view().from(1), 1};
      const auto sum = makePairSum({plan_.potential(), quantities, Pairing::oneWay, precision}, local, job_.budget());
      forEachCell(tasks, [&](int pass, size_t cell) {
        if (pass == 0 ? cell < 2 : cell + 2 >= cells_) return;
        const size_t from = pass == 0 ? cell - 2 : cell + 2;
        const double anchor = anchorOf(pass, from);
        if (std::isinf(anchor)) return;
        for (uint32_t j = 0; j < columns.end; ++j) sources[0][j] = senseOf(pass) * sites_.places[j];
        for (size_t s = 0; s < strengths_; ++s) std::copy_n(chargesOf(pass, from, s), columns.end, sources[1 + s]);
        const Range slots = boxOf(cell).targets;
        for (uint32_t first = slots.begin; first < slots.end; first += chunk) {
          const uint32_t count = std::min(chunk, slots.end - first);
          std::transform(arrays.targets[0] + first, arrays.targets[0] + first + count, targets[0],
                         [&](double x) { return x - anchor; });
          for (int f = 0; f < quantities.fields(); ++f) std::copy_n(arrays.fields[f] + first, count, local.fields[f]);
          sum->add({0, count}, {&columns, 1}, columns.end, nullptr);
          for (int f = 0; f < quantities.fields(); ++f) std::copy_n(local.fields[f], count, arrays.fields[f] + first);
        }
      });
    });
  }

 private:
  static constexpr size_t cellsPerTask = 32;

  static double senseOf(int pass) { return pass == 0 ? 1 : -1; }
  double anchorOf(int pass, size_t cell) const { return plan_.anchors_[pass][cell]; }
  const Box& boxOf(size_t cell) const { return plan_.tree().boxes[1 + cell]; }
  double* chargesOf(int pass, size_t cell, size_t strength) {
    return charges_[2 * strength + pass] + cell * sites_.size();
  }

  template <class Visit>
  void forEachCell(Tasks& tasks, Visit visit) {
    for (size_t task = 0; tasks.next(task);) {
      const Range block = Job::blockOf(cells_, cellsPerTask, task);
      for (size_t cell = block.begin; cell < block.end; ++cell) {
        visit(0, cell);
        visit(1, cell);
      }
      job_.progress().advance(block.size());
    }
  }

  Job& job_;
  const SweepPlan& plan_;
  size_t cells_;
  VirtualSites sites_;
  /// 2 with dipoles.
  size_t strengths_;
  Planes charges_;
};

SweepPlan::SweepPlan(Job& job, const Setting& setting, Stopwatch& watch)
    : AuditedPlan(job, setting), anchors_(job.budget(), 2, 0) {
  job.progress().beginStage(1);
  const LeafRule rule = methodLeafRule(options_, setting.counts());
  sortBy(job, rule.capacity, [&](Tree& tree) {
    Points sorted =
        buildTree(job, rootFor(setting, rule), rule.capacity, setting.sources, setting.targets, normalise_, tree);
    flattenIntoRow(job, sorted, rule.capacity, tree);
    return sorted;
  });
  watch.lap(Phase::tree);

  findAnchors(job);
  chooseAuditSites();
  nearField_.emplace(job, points(), tree(), RowLists(tree().levels[1]));
  report_.method = Method::sweep;
  report_.pairs = nearField_->pairs();
  report_.translations = 2 * (anchors_.points() - 1);
  report_ = reportAt(effort(options_.tolerance, false).order);
  watch.lap(Phase::lists);
}

void SweepPlan::findAnchors(Job& job) {
  const size_t cells = tree().levels[1].size();
  const Array<Bounds> sources = boundsOfBoxes(job, tree(), points(), &Box::sources);
  const Array<Bounds> targets = boundsOfBoxes(job, tree(), points(), &Box::targets);
  anchors_ = Planes(job.budget(), 2, cells);
  Bounds left = Bounds::none(), right = Bounds::none();
  for (size_t step = 0; step < cells; ++step) {
    left.include(sources[1 + step]);
    right.include(sources[cells - step]);
    anchors_[0][step] = left.high[0];
    anchors_[1][cells - 1 - step] = right.low[0];
  }
  // The domain is at most 1 wide.
  double gap = 1;
  for (size_t first = 0, last = 2; last < cells; ++first, ++last)
    gap =
        std::min({gap, targets[1 + last].low[0] - anchors_[0][first], anchors_[1][last] - targets[1 + first].high[0]});
  // A virtual charge can start behind all sources, and then be left behind by as much again.
  geometry_ = {gap, 2 * std::max(gap, left.high[0] - left.low[0])};
}

Effort SweepPlan::effort(double aim, bool dipoles) const {
  const int order = options_.order > 0 ? options_.order : geometry_.chargesFor(sweepFitError(options_, aim, dipoles));
  return {aim, order, AuditedPlan::effort(aim, dipoles).precision};
}

Report SweepPlan::add(Job& job, Effort effort, Quantities quantities, const PairArrays& arrays,
                      Stopwatch& watch) const {
  nearField_->add(job, {potential(), quantities, nearField_->pairing(), effort.precision}, arrays);
  watch.lap(Phase::near);
  Passes passes(job, *this, effort.order, quantities);
  watch.lap(Phase::operators);
  for (int input = 0; input < arrays.inputs; ++input) {
    job.progress().beginStage(2 * anchors_.points());
    passes.fitCells(inputOf(arrays, quantities, input));
    passes.carry();
    watch.lap(Phase::upward);
    passes.evaluate(inputOf(arrays, quantities, input), effort.precision);
    watch.lap(Phase::downward);
  }
  return reportAt(effort.order);
}

Report SweepPlan::reportAt(int order) const {
  constexpr double flopsPerWeight = 13;
  Report report = report_;
  report.order = order;
  report.translationFlops = static_cast<double>(report.translations) * flopsPerWeight * order * order;
  return report;
}

}  // namespace fmm
