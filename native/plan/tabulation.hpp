// Turns the caller's function of r into a table that has been audited against the function itself. The audit of a sum
// cannot do that, since its direct sums read the same table.
#pragma once

#include "accuracy/radial_rows.hpp"
#include "geometry/tree.hpp"
#include "pairs/radial_table.hpp"
#include "plan/problem.hpp"

namespace fmm {

struct Tabulation {
  std::shared_ptr<const RadialTable> table;
  /// Its relative error in each field, for charges of random sign.
  ByField<double> noise{};
};

/// Throws Failure::accuracy if the function's own rounding spoils the tolerance.
Tabulation tabulate(Job& job, Script& script, const Options& options, const Points& points, Sampling sampling);

/// For charges that cancel, a table in place of one with slack. Nothing if the function has changed since.
std::optional<Tabulation> tabulateExactly(Job& job, Script& script, const Options& options, const Points& points,
                                          const RadialTable& loose);

/// The function called for every pair, with slopes from a fit that shares no pieces with that of `table`.
RadialRows untabulated(Job& job, Script& script, const Points& points, const RadialTable& table);

}  // namespace fmm
