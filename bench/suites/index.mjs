// A suite exports a one-line `summary`, and `run(runner)`, which prints its tables and returns its targets.
import * as degenerate from './degenerate.mjs';
import * as fit from './fit.mjs';
import * as isa from './isa.mjs';
import * as kernels from './kernels.mjs';
import * as limits from './limits.mjs';
import * as load from './load.mjs';
import * as many from './many.mjs';
import * as methods from './methods.mjs';
import * as overview from './overview.mjs';
import * as peers from './peers.mjs';
import * as periodic from './periodic.mjs';
import * as physics from './physics.mjs';
import * as scaling from './scaling.mjs';
import * as skeleton from './skeleton.mjs';
import * as small from './small.mjs';
import * as threads from './threads.mjs';

export const suites = {
  overview,
  kernels,
  peers,
  physics,
  periodic,
  fit,
  scaling,
  degenerate,
  threads,
  isa,
  many,
  small,
  limits,
  skeleton,
  methods,
  load,
};
