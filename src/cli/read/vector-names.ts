// The names of the columns of a charge that is a vector or a matrix, and of a normal.
import { axes, keyOf } from './names.js';

/** A vector has `dim` components and a matrix `dim`². */
export type Rank = 'vector' | 'matrix';

/** The spellings of one quantity. */
export type Stems = readonly string[];

/** The first that a file has is taken. */
export const chargeStems: Record<Rank, readonly Stems[]> = {
  vector: [
    ['f', 'force', 'q'],
    ['forces', 'charge', 'charges'],
    ['j', 'current', 'currents'],
    ['omega', 'ω', 'vorticity'],
    ['torque', 'torques'],
    ['density', 'densities'],
  ],
  matrix: [['s', 'stresslet', 'stresslets'], ['q', 'charge', 'charges'], ['stress']],
};

export const normalStems: Stems = ['n', 'normal', 'normals'];

/** For each component, by rows, its spellings. A flat array of a matrix numbers them from 1. */
export function componentsOf(rank: Rank, dim: number): string[][] {
  const own = axes.slice(0, dim);
  if (rank === 'vector') return own.map((axis) => [axis]);
  return own.flatMap((first, a) => own.map((second, b) => [first + second, `${a + 1}${b + 1}`, `${a * dim + b + 1}`]));
}

/** The names of a real part, such as `fx`, `f_x`, `fx_re` and `f_re_x`. */
export function spell(stems: Stems, component: string[]): string[] {
  return stems.flatMap((stem) =>
    component.flatMap((index) => {
      const plain = [`${stem}${index}`, `${stem}_${index}`];
      return [...plain, ...plain.map((name) => `${name}_re`), `${stem}_re_${index}`];
    }),
  );
}

/** The spellings of the real parts of all components. */
export function spellAll(stems: Stems, rank: Rank, dim: number): string[] {
  return componentsOf(rank, dim).flatMap((component) => spell(stems, component));
}

const known = new Set([
  ...chargeStems.vector.flatMap((stems) => spellAll(stems, 'vector', axes.length)),
  ...chargeStems.matrix.flatMap((stems) => spellAll(stems, 'matrix', axes.length)),
]);

export function isComponentName(name: string): boolean {
  return known.has(keyOf(name));
}
