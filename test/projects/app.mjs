import * as main from 'fast-multipole';
import * as approx from 'fast-multipole/approx';
import * as linalg from 'fast-multipole/linalg';
import * as scans from 'fast-multipole/scan';
import answer from './answer.cjs';

console.log(answer(main, linalg, scans, approx));
