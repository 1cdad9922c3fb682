import * as main from 'fast-multipole';
import * as approx from 'fast-multipole/approx';
import * as fitting from 'fast-multipole/fit';
import * as linalg from 'fast-multipole/linalg';
import * as scans from 'fast-multipole/scan';
import answer from './answer.cjs';

answer(main, linalg, scans, approx, fitting).then(console.log);
