// Usage: npm run soak [-- --seconds 300 --clients 8]
// Keeps one process busy with mixed requests, and prints throughput, latencies and memory in Markdown.
// It fails if a result is wrong, a request ends in an error that was not meant, or memory rises steadily.
import { availableParallelism } from 'node:os';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { duration, figure, integer, megabytes } from './format.mjs';
import { describeMachine } from './machine.mjs';
import { atMost, printTable, printTargets, printText } from './report.mjs';
import { drawKind, fillCache, kinds } from './soak/requests.mjs';
import { judgeRise } from './soak/steady-rise.mjs';
import { timed } from './timing.mjs';

const PERIODS = 10;
const SAMPLE_MS = 100;

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '300' }, clients: { type: 'string', default: '8' } },
});
const [seconds, clients] = [Number(values.seconds), Number(values.clients)];
if (!(seconds > 0 && seconds < Infinity && Number.isInteger(clients) && clients > 0)) {
  console.error('--seconds takes a positive number, and --clients a positive integer.');
  process.exit(1);
}

const percentile = (list, share) => list.toSorted((a, b) => a - b)[Math.ceil(share * list.length) - 1];
const latencies = new Map(kinds.map((kind) => [kind, []]));
let [answered, faults, running] = [0, 0, true];

async function sendRequests() {
  while (running) {
    const kind = drawKind();
    const { seconds: latency, value: error } = await timed(() =>
      kind.send().then(
        () => {},
        (thrown) => thrown,
      ),
    );
    latencies.get(kind).push(latency);
    answered++;
    if (error && !kind.mayFail?.test(error.code)) console.error(`Fault ${++faults}, ${kind.name}:`, error);
    await nextTurn();
  }
}

async function watchPeriod(end) {
  const [start, before, resident, delays] = [performance.now(), answered, [], monitorEventLoopDelay({ resolution: 1 })];
  delays.enable();
  do resident.push(await sleep(SAMPLE_MS).then(() => process.memoryUsage.rss()));
  while (performance.now() < end);
  delays.disable();
  const rate = (1000 * (answered - before)) / (performance.now() - start);
  return {
    rate,
    resident,
    delay: delays.percentile(99) / 1e9,
    stall: delays.max / 1e9,
    heap: process.memoryUsage().heapUsed,
  };
}

printText(`# Soak: ${clients} clients for ${duration(seconds)}`);
printText(await describeMachine({ threads: availableParallelism() }));
await fillCache();
const start = performance.now();
const ended = Promise.all(Array.from({ length: clients }, sendRequests));
const periods = [];
while (periods.length < PERIODS) {
  const until = (seconds * (periods.length + 1)) / PERIODS;
  periods.push({ until, ...(await watchPeriod(start + 1000 * until)) });
}
running = false;
const rate = answered / seconds;
await ended;

printTable(periods, {
  Until: ({ until }) => duration(until),
  'Requests/s': ({ rate }) => figure(rate),
  'Loop delay, 99%': ({ delay }) => duration(delay),
  'Longest stall': ({ stall }) => duration(stall),
  'Resident, median': ({ resident }) => megabytes(percentile(resident, 0.5)),
  'Resident, peak': ({ resident }) => megabytes(percentile(resident, 1)),
  'JavaScript heap': ({ heap }) => megabytes(heap),
});
const latencyAt = (share) => (kind) => duration(percentile(latencies.get(kind), share));
printTable(kinds, {
  Request: ({ name }) => name,
  Count: (kind) => integer(latencies.get(kind).length),
  Median: latencyAt(0.5),
  '90%': latencyAt(0.9),
  '99%': latencyAt(0.99),
  Longest: latencyAt(1),
});
printText(`${integer(answered)} requests, ${figure(rate)} a second.`);

const { rise, steady } = judgeRise(periods.flatMap(({ resident }) => resident));
const targets = [
  atMost('Faults', faults, 0, integer),
  { name: 'Trend of memory over the second half', value: megabytes(rise), bound: 'no steady rise', holds: !steady },
];
printTargets(targets, {});
if (!targets.every(({ holds }) => holds)) process.exitCode = 1;
