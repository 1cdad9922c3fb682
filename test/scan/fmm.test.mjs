// Edelman and Persson's point: a fast multipole method is a scan whose values are functions.
import { MultipoleSeries, virtualCharges } from 'fast-multipole/approx';
import { scan } from 'fast-multipole/scan';
import { expect, test } from 'vitest';
import { potentialAt, randomCharges } from '../support/line-charges.mjs';
import { distance, norm } from '../support/matrices.mjs';

const joined = (sets) => ({
  positions: sets.flatMap((set) => [...set.positions]),
  charges: sets.flatMap((set) => [...set.charges]),
});

/**
 * Multipoles on the way up the tree, and Taylor series on the way down. A value is the field of a stretch of cells:
 * a Taylor series plus the multipoles of its last boxes. If it is one box, `whole` is its multipole.
 */
const series = (terms, side) => ({
  method: 'tree',
  zero: { boxes: [] },
  round({ positions, charges }, cell) {
    const whole = MultipoleSeries.ofCharges(positions, charges, { terms, center: cell + 0.5, scale: 0.5 });
    return { whole, boxes: [whole] };
  },
  add(left, right) {
    const [outer, { whole: box }] = side > 0 ? [left, right] : [right, left];
    if (!box) return {}; // The ragged end of a level, which no cell's sum takes.
    if (outer.whole?.scale === box.scale) return { whole: outer.whole.add(box), boxes: [outer.whole, box] };
    const last = outer.boxes.at(-1);
    if (box.scale === last.scale) return { taylor: outer.taylor, boxes: [...outer.boxes, box] };
    // A finer box means that the sum has gone down a level, into the box that lies one beyond its last.
    const flipped = outer.boxes.map((far) => far.flip(last.center + 4 * side * last.scale));
    const taylor = [...flipped, ...(outer.taylor ? [outer.taylor] : [])].reduce((a, b) => a.add(b));
    return { taylor, boxes: [box] };
  },
  evaluate({ taylor, boxes }, x) {
    expect(boxes.length).toBeLessThanOrEqual(4);
    return boxes.reduce((sum, box) => sum + box.evaluate(x), taylor?.evaluate(x) ?? 0);
  },
});

/** No tree: one running sum of virtual charges, which is rounded after each addition. */
const charges = (p) => ({
  method: 'direct',
  zero: joined([]),
  round: (set) => set,
  add(left, right) {
    const both = joined([left, right]);
    return virtualCharges(both.positions, both.charges, p);
  },
  evaluate: potentialAt,
});

function errorOf(representation, size, cellCount) {
  const cells = Array.from({ length: cellCount }, (_, cell) => randomCharges(6, cell, [cell, cell + 1], -0.5));
  const sweeps = Object.entries({ prefix: 1, suffix: -1 }).map(([direction, side]) => {
    const { round, evaluate, ...operation } = representation(size, side);
    const far = scan(cells.map(round), { direction, exclude: 'neighbors', ...operation });
    return (cell, x) => evaluate(far[cell], x);
  });
  const atEachCharge = (field) => cells.flatMap(({ positions }, cell) => Array.from(positions, (x) => field(cell, x)));
  const near = (cell) => joined(cells.slice(Math.max(cell - 1, 0), cell + 2));
  const fast = atEachCharge((cell, x) => potentialAt(near(cell), x) + sweeps[0](cell, x) + sweeps[1](cell, x));
  const all = joined(cells);
  const exact = atEachCharge((_, x) => potentialAt(all, x));
  return distance(fast, exact) / norm(exact);
}

test.each([64, 75])('a tree scan of series over %i cells gains a factor of 3 a term', (cellCount) => {
  for (const terms of [4, 12, 22]) expect(errorOf(series, terms, cellCount)).toBeLessThan(0.05 * 3 ** -terms);
});

test('a running sum of virtual charges converges too', () => {
  const errors = [4, 12, 40].map((p) => errorOf(charges, p, 50));
  expect(errors[1]).toBeLessThan(errors[0] / 100);
  expect(errors[2]).toBeLessThan(1e-12);
});

test('an exclusive scan of exact functions leaves out each pole', () => {
  const poles = [1, 2, 3, 4].map((y) => (x) => 1 / (x - y));
  const others = scan(poles, { direction: 'both', exclude: 'self', add: (f, g) => (x) => f(x) + g(x), zero: () => 0 });
  expect(others.map((f, i) => f(i + 1))).toEqual([-11, -3, 3, 11].map((sixths) => expect.closeTo(sixths / 6, 14)));
});
