const main = require('fast-multipole');
const approx = require('fast-multipole/approx');
const fitting = require('fast-multipole/fit');
const linalg = require('fast-multipole/linalg');
const scans = require('fast-multipole/scan');
const answer = require('./answer.cjs');

answer(main, linalg, scans, approx, fitting).then(console.log);
