const main = require('fast-multipole');
const approx = require('fast-multipole/approx');
const linalg = require('fast-multipole/linalg');
const scans = require('fast-multipole/scan');
const answer = require('./answer.cjs');

console.log(answer(main, linalg, scans, approx));
