const main = require('fast-multipole');
const approx = require('fast-multipole/approx');
const fitting = require('fast-multipole/fit');
const linalg = require('fast-multipole/linalg');
const scans = require('fast-multipole/scan');
const describeLibrary = require('./library.cjs');

describeLibrary({ ...main, ...linalg, ...scans, ...approx, ...fitting });

test('a module registry that is reset gives a library that works', () => {
  jest.resetModules();
  const { evaluateSync } = require('fast-multipole');
  expect(evaluateSync).not.toBe(main.evaluateSync);
  expect(evaluateSync({ kernel: 'log', dim: 1, sources: [0], charges: [1] }).potential).toStrictEqual(
    Float64Array.of(0),
  );
});
