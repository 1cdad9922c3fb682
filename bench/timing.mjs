/** How long `work` takes, and what it returns. */
export async function timed(work) {
  const start = performance.now();
  let value = work();
  // Awaiting a plain value would add a turn of the microtask queue to calls that take microseconds.
  if (value instanceof Promise) value = await value;
  return { seconds: (performance.now() - start) / 1000, value };
}

/**
 * Runs each function of `sides` in turn, so that a slow spell of the machine hits them alike, and returns the fastest
 * run of each. It goes on for at least `runs` turns, and until `seconds` have passed.
 */
export async function fastestOfEach(sides, { runs, seconds }) {
  const fastest = {};
  const order = Object.entries(sides);
  const deadline = performance.now() + 1000 * seconds;
  for (let run = 0; run < runs || performance.now() < deadline; run++) {
    for (const [name, work] of order) {
      const timing = await timed(work);
      if (run === 0 || timing.seconds < fastest[name].seconds) fastest[name] = timing;
    }
    // Otherwise one side would always find the caches as a certain other side left them.
    order.reverse();
  }
  return fastest;
}

export async function fastest(work, effort) {
  return (await fastestOfEach({ work }, effort)).work;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The most memory that this process has held so far, with Node itself and the inputs. */
export function peakBytes() {
  return 1024 * process.resourceUsage().maxRSS;
}
