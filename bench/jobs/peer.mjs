// Times FMM3D or fmm2d through its Fortran interface.
import koffi from 'koffi';
import { routineFor } from '../peers/routines.mjs';
import { sampleResult } from '../problem.mjs';
import { fastest, peakBytes } from '../timing.mjs';

// Fortran keeps work arrays on the stack, and koffi's own is small.
const STACK_BYTES = 16 * 2 ** 20;
const WARM_UP_COUNT = 2000;

function prepare(library, problem) {
  const { symbol, pointers, status, result } = routineFor(problem);
  const routine = library.func(symbol, 'void', Array(pointers.length).fill('void *'));
  const call = () => {
    routine(...pointers);
    if (Number(status[0]) !== 0) throw new Error(`${symbol} failed with ier = ${status[0]}`);
  };
  return { call, result };
}

export default async function peer({ path, problem, effort }) {
  koffi.config({ sync_stack_size: STACK_BYTES });
  const library = koffi.load(path);
  // Loading code and starting threads is not the peer's steady cost, and a large case may run only once.
  prepare(library, { ...problem, count: Math.min(problem.count, WARM_UP_COUNT) }).call();
  const { call, result } = prepare(library, problem);
  let firstPeak;
  const { seconds } = await fastest(() => {
    call();
    firstPeak ??= peakBytes();
  }, effort);
  return { once: seconds, peakBytes: firstPeak, sample: sampleResult(problem, result()) };
}
