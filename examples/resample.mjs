// Band-limited resampling from 44.1 kHz to 48 kHz. Usage: node examples/resample.mjs [samples]
//
// Time is counted in input samples. By the sampling theorem f(t) = Σₖ f(k)·sin(π(t − k))/(π(t − k)), and here the whole
// sum is taken, with no window.
import { evaluate } from 'fast-multipole';

const count = Number(process.argv[2] ?? 100_000);
const step = 44_100 / 48_000;

/** A chirp from 2 kHz to 20 kHz, under an envelope that vanishes at both ends. */
function signal(t) {
  const [low, high, part] = [2000 / 44_100, 20_000 / 44_100, t / count];
  return Math.exp(-((12 * (part - 0.5)) ** 2)) * Math.cos(2 * Math.PI * t * (low + ((high - low) * part) / 2));
}

const sources = Float64Array.from({ length: count }, (_, k) => k);
const targets = Float64Array.from({ length: Math.floor(count / step) }, (_, k) => k * step);
const charges = sources.map((t) => signal(t) / Math.PI);
const kernel = { type: 'sinc', a: Math.PI };
const { potential: resampled } = await evaluate({ kernel, dim: 1, sources, targets, charges, tolerance: 1e-10 });

const worst = targets.reduce((most, t, k) => Math.max(most, Math.abs(resampled[k] - signal(t))), 0);
const middle = Math.floor(targets.length / 2) + 1;
console.log(`${count} samples to ${targets.length}, largest error: ${worst.toExponential(1)}`);
console.log(`sample ${middle}: ${resampled[middle].toFixed(9)} (known: ${signal(targets[middle]).toFixed(9)})`);
