// A service that keeps one plan, and sums the potential of whatever charges it is sent.
//
//   node examples/server.mjs [points] [--port 8080] [--host 127.0.0.1] [--queue 16]
//
//   GET  /points      the coordinates, x₀ y₀ z₀ x₁ …
//   POST /potential   takes one charge for each point, and answers with one potential for each
//   GET  /status      counts of requests, as JSON
//
// All numbers are doubles in the machine's byte order, which is little-endian wherever the addon is built.
import { createServer } from 'node:http';
import { parseArgs } from 'node:util';
import { createPlan } from 'fast-multipole';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    port: { type: 'string', default: '8080' },
    host: { type: 'string', default: '127.0.0.1' },
    queue: { type: 'string', default: '16' },
  },
});
const [count, longestQueue] = [Number(positionals[0] ?? 100_000), Number(flags.queue)];
if (![count, longestQueue].every((number) => Number.isInteger(number) && number > 0)) {
  console.error('The number of points and --queue must be positive integers.');
  process.exit(1);
}

const sources = new Float64Array(3 * count).map(Math.random);
const plan = await createPlan({ kernel: 'coulomb', dim: 3, sources, maxMemory: 2 ** 31 });
const status = { pending: 0, served: 0, cancelled: 0 };

class Refusal extends Error {
  constructor(statusCode, message) {
    super(message);
    this.statusCode = statusCode;
  }
}

/** The length is judged before a byte is read, and Node holds the client to it. */
async function readCharges(request) {
  const [bytes, wanted] = [Number(request.headers['content-length']), count * Float64Array.BYTES_PER_ELEMENT];
  if (Number.isNaN(bytes)) throw new Refusal(411, 'Content-Length is required.');
  if (bytes !== wanted) throw new Refusal(bytes > wanted ? 413 : 400, `Expected ${wanted} bytes, but got ${bytes}.`);
  const body = new Uint8Array(bytes);
  let filled = 0;
  for await (const chunk of request) {
    body.set(chunk, filled);
    filled += chunk.length;
  }
  return new Float64Array(body.buffer);
}

async function sumPotential(request, response) {
  if (status.pending >= longestQueue) throw new Refusal(503, 'The queue is full.');
  const clientLeft = new AbortController();
  response.on('close', () => clientLeft.abort());
  // A request holds memory from its first byte to the last of its answer, so it keeps its place that long.
  clientLeft.signal.addEventListener('abort', () => status.pending--);
  status.pending++;
  const { potential } = await plan.apply({ charges: await readCharges(request), signal: clientLeft.signal });
  status.served++;
  return potential;
}

function statusCodeOf(error) {
  if (error instanceof Refusal) return error.statusCode;
  if (error.code === 'ERR_FMM_NOT_FINITE' || error.code === 'ERR_FMM_OUT_OF_RANGE') return 400;
  return error.code === 'ERR_FMM_MEMORY_LIMIT' || error.code === 'ERR_FMM_OUT_OF_MEMORY' ? 503 : 500;
}

async function answer(request, response) {
  const send = (numbers) =>
    response.setHeader('Content-Type', 'application/octet-stream').end(Buffer.from(numbers.buffer));
  const route = `${request.method} ${request.url}`;
  if (route === 'POST /potential') send(await sumPotential(request, response));
  else if (route === 'GET /points') send(sources);
  else if (route === 'GET /status') response.setHeader('Content-Type', 'application/json').end(JSON.stringify(status));
  else throw new Refusal(404, 'There are GET /points, POST /potential and GET /status.');
}

const server = createServer({ requestTimeout: 60_000 }, (request, response) => {
  answer(request, response).catch((error) => {
    if (error.name === 'AbortError') status.cancelled++;
    // Closing spares reading the rest of a refused body.
    response.writeHead(statusCodeOf(error), { 'Content-Type': 'text/plain', Connection: 'close' });
    response.end(`${error.message}\n`);
  });
});
// A client that stops reading its answer must not keep its place for ever.
server.setTimeout(120_000);
server.listen(Number(flags.port), flags.host, () => {
  const { address, port } = server.address();
  console.log(`${count} points at http://${address.includes(':') ? `[${address}]` : address}:${port}`);
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close(() => plan.dispose()));
