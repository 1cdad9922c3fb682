// Times the first fit of a process, and a prediction on a grid. Values that are smoothed have noise.
import { fit } from 'fast-multipole/fit';
import { generatePoints } from '../points.mjs';
import { uniformRandom } from '../random.mjs';
import { peakBytes, timed } from '../timing.mjs';

const NOISE = 0.1;

export default async function timeFit({ problem }) {
  const { kernel, dim, shape, count, smoothing, deviation, threads } = problem;
  const random = uniformRandom(1);
  const points = generatePoints(shape, dim, count, random);
  const values = Float64Array.from({ length: count }, (_, index) => {
    const [x, y, z = 0] = points.subarray(dim * index, dim * (index + 1));
    return Math.cos(7 * x - 2 * z) * Math.sin(5 * y) + (smoothing ? NOISE * Math.sqrt(12) * (random() - 0.5) : 0);
  });
  let model;
  const { seconds: fitting } = await timed(async () => {
    model = await fit({ dim, points, values, kernel, smoothing, threads });
  });
  const peak = peakBytes();
  const request = { grid: { shape: dim === 2 ? 256 : 40 }, threads };
  const { seconds: predicting } = await timed(() => model.predict(request));
  const withDeviation = deviation && (await timed(() => model.predict({ ...request, deviation }))).seconds;
  return { problem, iterations: model.iterations, residual: model.residual, fitting, peak, predicting, withDeviation };
}
