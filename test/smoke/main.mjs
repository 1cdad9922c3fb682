// Tries whichever fast-multipole is installed here, on whichever runtime runs this file. It needs no test runner.
// Usage: node main.mjs [ISA], where ISA is the instruction set that the library must have chosen.
import assert from 'node:assert/strict';
import { evaluateSync } from 'fast-multipole';
import { checkCrystal } from './crystal.mjs';
import { checkFit } from './fit.mjs';
import { checkHost } from './host.mjs';
import { checkSums } from './sums.mjs';
import { checkToolkit } from './toolkit.mjs';

const { isa } = evaluateSync({ kernel: 'log', dim: 1, sources: [0], charges: [1] }).info;
assert.equal(isa, process.argv[2] ?? isa);

await checkHost();
checkToolkit();
await checkCrystal();
await checkFit();
const { count, worst } = await checkSums();

const runtime = process.versions.bun ? `Bun ${process.versions.bun}` : `Node ${process.versions.node}`;
console.log(
  `${runtime}, ${process.platform}-${process.arch}, ${isa}: ${count} sums within ${worst.toFixed(2)} of the tolerance`,
);
