// Periodic sums, against the Madelung constant of rock salt.
import assert from 'node:assert/strict';
import { evaluate } from 'fast-multipole';

const madelung = 1.747564594633182;

export async function checkCrystal() {
  for (const [side, method, tolerance] of [
    [2, 'direct', 1e-13],
    [8, 'fmm', 1e-7],
    // Enough ions for the mesh.
    [20, 'auto', 1e-5],
  ]) {
    const sources = Array.from({ length: side ** 3 }, (_, i) => [0, 1, 2].map((k) => Math.floor(i / side ** k) % side));
    const charges = sources.map(([x, y, z]) => (-1) ** (x + y + z));
    const periodic = [side, side, side];
    const { potential } = await evaluate({ kernel: 'coulomb', dim: 3, periodic, sources, charges, method, tolerance });
    const error = Math.hypot(...charges.map((charge, i) => potential[i] / madelung + charge)) / side ** 1.5;
    assert.ok(error <= tolerance, `A crystal of ${side ** 3} ions has the error ${error}`);
  }
}
