// The soak's judgement of memory, on made-up runs of twenty minutes.
import { expect, test } from 'vitest';
import { uniformRandom } from '../../bench/random.mjs';
import { judgeRise } from '../../bench/soak/steady-rise.mjs';

/** Megabytes, ten times a second: a level by the minute, with a load on top that changes every five seconds. */
function series(level, seed) {
  const random = uniformRandom(seed);
  const loads = Array.from({ length: 240 }, () => 40 * random() + (random() < 0.2 ? 300 * random() : 0));
  return Array.from({ length: 12_000 }, (_, i) => level(i / 600) + loads[Math.floor(i / 50)]);
}

const filling = (minute) => 800 - 400 * Math.exp(-minute / 1.5);
const verdicts = (level) => Array.from({ length: 20 }, (_, seed) => judgeRise(series(level, seed + 1)).steady);

test.each([
  ['6 MB a minute after the caches have filled', (minute) => filling(minute) + 6 * minute],
  ['a staircase', (minute) => 800 + 30 * Math.floor(minute / 2)],
  ['a saw that climbs', (minute) => 800 + 10 * minute + 100 * (minute % 0.25)],
])('a steady rise: %s', (_, level) => {
  expect(verdicts(level)).not.toContain(false);
});

test.each([
  ['a level', () => 800],
  ['caches that fill', filling],
  ['a fall', (minute) => 900 - 6 * minute],
  ['a wave', (minute) => 800 + 50 * Math.sin(2 * minute)],
  ['a late burst', (minute) => (minute > 19 ? 1200 : 800)],
])('no steady rise: %s', (_, level) => {
  expect(verdicts(level)).not.toContain(true);
});

test('the rise is that of the second half, and a slight one passes', () => {
  const ramp = (step) => judgeRise(Array.from({ length: 1600 }, (_, i) => 10_000 + step * i));
  expect(ramp(1)).toEqual({ rise: 800, steady: true });
  expect(ramp(0.125)).toEqual({ rise: 100, steady: false });
});

test('too few samples show nothing', () => {
  expect(judgeRise([1, 2, 3])).toEqual({ rise: 0, steady: false });
});
