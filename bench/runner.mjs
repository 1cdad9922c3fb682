import { runJob } from './isolate.mjs';

const DIRECT_SUBSET = 30_000;
const SMALLEST_COUNT = 10;

/** `scale` multiplies every size. A comparison takes `rounds` turns, each a process that times with this `effort`. */
const regimes = {
  full: { scale: 1, rounds: 3, effort: { runs: 2, seconds: 0.3 } },
  quick: { scale: 0.01, rounds: 1, effort: { runs: 2, seconds: 0 } },
};

function relativeError(computed, exact) {
  return Math.hypot(...computed.map((value, index) => value - exact[index])) / Math.hypot(...exact);
}

function cached(cache, key, compute) {
  const text = JSON.stringify(key);
  if (!cache.has(text)) cache.set(text, compute());
  return cache.get(text);
}

/** The faster of two measurements of the same thing. */
export function faster(a, b) {
  return { ...(b.once < a.once ? b : a), again: a.again && Math.min(a.again, b.again) };
}

/** Takes the measurements of one run, and keeps what its suites share. */
export class Runner {
  /** `{ problem, error }` for each measurement of this package. */
  errors = [];
  /** What the plots may show: `{ side, problem, once, again, error, estimated }`. */
  plotted = [];
  /** Plots that a suite has laid out itself: by file name, the arguments of `logLogChart`. */
  charts = {};
  #references = new Map();
  #directSums = new Map();

  constructor(settings) {
    this.settings = { ...regimes[settings.quick ? 'quick' : 'full'], ...settings };
  }

  /** The problem at this run's scale and thread count. Every other method takes what this one returns. */
  sized(problem) {
    const scaled = (count) => count && Math.max(SMALLEST_COUNT, Math.round(count * this.settings.scale));
    const { threads } = this.settings;
    return { threads, ...problem, count: scaled(problem.count), targetCount: scaled(problem.targetCount) };
  }

  /** The relative l2 error of the worst field in a sample. */
  async error({ kernel, dim, shape, count, targetCount, complex, gradient }, sample) {
    const sum = { kernel, dim, shape, count, targetCount, complex, gradient };
    const exact = await cached(this.#references, sum, () => runJob('reference', sum));
    return Math.max(...Object.keys(exact).map((field) => relativeError(sample[field], exact[field])));
  }

  /** Runs a job that returns a `sample` of this package's result, and adds its `error`. */
  async checkedJob(name, request, env) {
    const { problem } = request;
    const { sample, ...measured } = await runJob(name, request, env);
    const error = await this.error(problem, sample);
    this.errors.push({ problem, error });
    return { problem, ...measured, error };
  }

  /** `{ problem, first, once, again, peakBytes, info, error }`, from a process of its own. */
  measure(problem, { again = false, env, ...effort } = {}) {
    return this.checkedJob('evaluate', { problem, again, effort: { ...this.settings.effort, ...effort } }, env);
  }

  /** Measures the items in turn, round after round, so that a slow spell of the machine hits them alike. */
  async interleave(items, measure, rounds = this.settings.rounds) {
    const best = [];
    for (let round = 0; round < rounds; round++) {
      for (const [index, item] of items.entries()) {
        const measured = await measure(item);
        best[index] = faster(best[index] ?? measured, measured);
      }
    }
    return best;
  }

  /** Times the engine's direct sum from the sources to themselves. A large one is `estimated` from a subset. */
  async direct(problem) {
    const count = Math.min(problem.count, DIRECT_SUBSET * Math.sqrt(this.settings.scale));
    const subset = { ...problem, count: Math.round(count), method: 'direct' };
    const { once, error, info } = await cached(this.#directSums, subset, () => this.measure(subset));
    return {
      problem,
      once: once * (problem.count / subset.count) ** 2,
      error,
      estimated: subset.count < problem.count,
      pairsPerSecond: info.work.pairs / info.seconds.near,
    };
  }

  plot(side, ...measurements) {
    this.plotted.push(...measurements.map((measured) => ({ side, ...measured })));
  }
}
