// The example server, as its clients see it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { relativeErrors } from '../support/accuracy.mjs';
import { signedValues } from '../support/problems.mjs';
import { root } from '../support/processes.mjs';
import { onWindows, underWine } from '../support/system.mjs';

const count = 20_000;
const charges = signedValues(count, 1);
let server;
let url;

beforeAll(async () => {
  server = spawn(process.execPath, ['examples/server.mjs', count, '--port', 0, '--queue', 2], { cwd: root });
  [url] = String(await once(server.stdout, 'data')).match(/http:\S+/);
});
afterAll(() => server.kill('SIGKILL'));

/** Under Wine 8, fetch cannot connect. */
const testWithFetch = test.skipIf(underWine);
const post = (body) => fetch(`${url}/potential`, { method: 'POST', body });
const numbersOf = async (response) => new Float64Array(await response.arrayBuffer());
const status = async () => (await fetch(`${url}/status`)).json();
const untilPending = (pending) => expect.poll(status, { timeout: 100_000, interval: 10 }).toMatchObject({ pending });

/** A request that has sent only its headers. */
function open(headers = { 'Content-Length': charges.byteLength }) {
  const opened = request(`${url}/potential`, { method: 'POST', headers }).on('error', () => {});
  opened.flushHeaders();
  return opened;
}

testWithFetch('it listens on the loopback address, and sums the charges that it is sent', async () => {
  expect(new URL(url).hostname).toBe('127.0.0.1');
  const sources = await numbersOf(await fetch(`${url}/points`));
  const potential = await numbersOf(await post(charges));
  expect(relativeErrors({ kernel: 'coulomb', dim: 3, sources, charges }, { potential }).potential).toBeLessThan(1e-6);
});

test.each([
  [413, { 'Content-Length': 1e12 }],
  [400, { 'Content-Length': 7 }],
  [411, { 'Transfer-Encoding': 'chunked' }],
])('it answers %i to %j without waiting for the body', async (statusCode, headers) => {
  const [response] = await once(open(headers), 'response');
  expect(response.resume().statusCode).toBe(statusCode);
});

testWithFetch('it names a bad charge, and an unknown path', async () => {
  const response = await post(charges.with(5, NaN));
  expect([response.status, await response.text()]).toEqual([400, expect.stringContaining('charges[5]')]);
  expect((await fetch(`${url}/potentials`)).status).toBe(404);
});

testWithFetch('it refuses while the queue is full, and takes back the places of clients that leave', async () => {
  await untilPending(0);
  const slow = [open(), open()];
  await untilPending(2);
  const [refused] = await once(open(), 'response');
  expect([refused.statusCode, await text(refused)]).toEqual([503, 'The queue is full.\n']);
  for (const client of slow) client.destroy();
  await untilPending(0);
  expect(await numbersOf(await post(charges))).toHaveLength(count);
});

testWithFetch('it cancels the sum of a client that leaves', async () => {
  // On a busy machine a sum can end before the server hears of the leaving.
  for (let tries = 0; tries < 200 && (await status()).cancelled === 0; tries++) {
    const client = open();
    await once(client.end(Buffer.from(charges.buffer)), 'finish');
    client.socket.end();
    await new Promise((resolve) => client.on('response', () => client.destroy()).on('close', resolve));
    await untilPending(0);
  }
  expect((await status()).cancelled).toBeGreaterThan(0);
});

test.skipIf(onWindows)('it ends cleanly on SIGTERM', async () => {
  server.kill('SIGTERM');
  expect(await once(server, 'exit')).toEqual([0, null]);
});
