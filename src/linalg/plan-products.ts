// A plan gives each vector the expansion order and precision that it needs, so its products are no linear map, and a
// Krylov method would lose its orthogonality to that. Here all products have the same. Only a true residual has its
// error checked, and may raise them.
import { type Plan, steered } from '../sum/plan.js';
import type { Field } from '../sum/result.js';

/** How a solver's products are taken at present. */
export interface Precision {
  /** Whether the next product is that of a true residual. */
  audited: boolean;
  /** How often an error check has made the operator more accurate. */
  refinements: number;
}

export type Product = (x: Field, signal: AbortSignal | undefined) => Promise<Field>;

export function productsOf(plan: Plan, precision: Precision): Product {
  const apply = steered(plan);
  if (!apply) return async (charges, signal) => (await plan.apply({ charges, signal })).potential;
  let aim = 1;
  return async (charges, signal) => {
    const result = await apply({ charges, signal }, { aim, keep: !precision.audited });
    const reached = result.aim ?? aim;
    if (precision.audited && reached < aim) precision.refinements++;
    aim = reached;
    return result.potential;
  };
}
