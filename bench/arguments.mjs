import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { suites } from './suites/index.mjs';

const suiteLines = Object.entries(suites).map(([name, { summary }]) => `  ${name.padEnd(18)}${summary}`);

export const help = `Usage: npm run bench -- [SUITE...] [OPTION...]

Prints a report in Markdown. By default it runs overview, and peers if a peer's library is named.

Suites:
${suiteLines.join('\n')}
  all               all of these

Options:
  --quick           tiny sizes, to see in seconds that the suites work
  --plots DIR       draw time against size and against error as SVG, from overview, peers and scaling
  --threads N       threads for this package and the peers (default: every core)
  --peak-gflops X   the multiply-add peak of one core, for limits
  --peer-runs N     take the best of at least N runs of a peer (default: 1)
  --help            print this

Environment:
  FMM3D_LIB, FMM2D_LIB   paths of the shared libraries of FMM3D and fmm2d, built with OpenMP`;

const options = {
  quick: { type: 'boolean', default: false },
  plots: { type: 'string' },
  threads: { type: 'string', default: String(availableParallelism()) },
  'peak-gflops': { type: 'string' },
  'peer-runs': { type: 'string', default: '1' },
  help: { type: 'boolean', short: 'h' },
};

function suiteNames(positionals) {
  const unknown = positionals.find((name) => name !== 'all' && !Object.hasOwn(suites, name));
  if (unknown !== undefined) throw new Error(`There is no suite '${unknown}'.`);
  if (positionals.includes('all')) return Object.keys(suites);
  if (positionals.length > 0) return [...new Set(positionals)];
  return suites.peers.available ? ['overview', 'peers'] : ['overview'];
}

/** Throws an error whose message is meant for the user. */
export function parseArguments(args) {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const positive = (name, kind, isOfKind) => {
    if (values[name] === undefined) return undefined;
    const value = Number(values[name]);
    if (value > 0 && isOfKind(value)) return value;
    throw new Error(`--${name} takes a positive ${kind}, but got '${values[name]}'.`);
  };
  return {
    wantsHelp: values.help,
    names: suiteNames(positionals),
    plotFolder: values.plots,
    settings: {
      quick: values.quick,
      threads: positive('threads', 'integer', Number.isInteger),
      peerRuns: positive('peer-runs', 'integer', Number.isInteger),
      peakGflops: positive('peak-gflops', 'number', Number.isFinite),
    },
  };
}
