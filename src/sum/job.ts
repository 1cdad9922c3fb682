// Runs a checked job on the addon, blocking or not, under its signal and progress callback.

import { addon } from '../addon.js';
import { onAbort } from '../base/abort.js';
import { aborted } from '../base/errors.js';
import { onNextTurn } from '../base/event-loop.js';
import type { JobControl } from '../base/types.js';
import type { Limits } from '../validate/control.js';
import { attachedLength } from '../validate/typed-arrays.js';
import type { JobOutcome, JobRequest } from './addon-types.js';
import { Entries, type Script } from './script.js';
import { outArraysOf, requireApart } from './validate/out.js';

export interface Job extends Pick<JobRequest, 'setup' | 'plan' | 'inputs' | 'task'> {
  /** Present if the engine may ask for entries of a custom kernel. */
  script: Script | undefined;
  limits: Limits;
  control: JobControl;
}

function throwIfAborted({ signal }: JobControl): void {
  if (signal?.aborted) throw aborted(signal);
}

/** The callback may itself abort, which is the only way to stop a job that blocks. */
function report(control: JobControl, fraction: number): void {
  const { onProgress } = control;
  throwIfAborted(control);
  onProgress?.(fraction);
  throwIfAborted(control);
}

/** A getter read late in the validation may have detached an array that passed earlier. */
function checkAttached({ setup, inputs }: Job): void {
  if (setup) attachedLength('sources', setup.sources);
  if (setup?.targets) attachedLength('targets', setup.targets);
  for (const { parts } of inputs ?? []) {
    for (const { charges, dipoles } of parts) {
      if (charges) attachedLength(charges.name, charges.values);
      if (dipoles) attachedLength(dipoles.name, dipoles.values);
    }
  }
}

function checkOut({ inputs }: Job): void {
  if (!inputs?.some(({ out }) => out)) return;
  const arrays = inputs.flatMap(outArraysOf);
  for (const { name, values } of arrays) attachedLength(name, values);
  requireApart(arrays);
}

/** None of the caller's code may run between this and the call to the addon. */
function begin(job: Job, onProgress: JobRequest['onProgress'], onEntries: JobRequest['onEntries']): JobRequest {
  throwIfAborted(job.control);
  checkAttached(job);
  checkOut(job);
  const { setup, plan, inputs, task, limits } = job;
  return { setup, plan, inputs, task, threads: limits.threads, maxMemory: limits.maxMemory, onProgress, onEntries };
}

/** Delivers the outcome, or frees the plan in it if the caller's last word is to fail. */
function finish(outcome: JobOutcome, lastWord: () => void): JobOutcome {
  try {
    lastWord();
    return outcome;
  } catch (error) {
    if (outcome.plan) addon.dispose(outcome.plan);
    throw error;
  }
}

export function runJobSync(job: Job): JobOutcome {
  const { control, script } = job;
  const onEntries: JobRequest['onEntries'] =
    script &&
    ((request, blocks, reply) => {
      const entries = new Entries(script, request, blocks, reply);
      while (!entries.computeSlice()) throwIfAborted(control);
      throwIfAborted(control);
    });
  const outcome = addon.run(begin(job, control.onProgress && ((fraction) => report(control, fraction)), onEntries));
  return finish(outcome, () => report(control, 1));
}

/** Settles only once the engine has let go of the job, so that a failed job holds no memory or threads. */
export async function runJob(job: Job): Promise<JobOutcome> {
  const { control, script } = job;
  let interruption: { thrown: unknown } | undefined;
  let cancel = () => {};
  let running = true;

  /** Runs the caller's code. What it throws ends the job. */
  function interruptibly(callback: () => void): void {
    try {
      if (running && !interruption) callback();
    } catch (thrown) {
      interruption = { thrown };
      cancel();
    }
  }

  /** The event loop turns before each slice. */
  function answer(entries: Entries, resume: () => void): void {
    onNextTurn(() =>
      interruptibly(() => {
        throwIfAborted(control);
        if (entries.computeSlice()) resume();
        else answer(entries, resume);
      }),
    );
  }

  const request = begin(
    job,
    control.onProgress && ((fraction) => interruptibly(() => report(control, fraction))),
    script && ((asked, blocks, reply, resume) => answer(new Entries(script, asked, blocks, reply), resume)),
  );
  const ended = new Promise<JobOutcome>((resolve, reject) => {
    cancel = addon.start(request, (error, outcome) => (error ? reject(error) : resolve(outcome)));
  });
  const stopWatching = control.signal && onAbort(control.signal, cancel);

  function throwIfInterrupted(): void {
    if (interruption) throw interruption.thrown;
    throwIfAborted(control);
  }

  let outcome: JobOutcome;
  try {
    outcome = await ended;
  } catch (error) {
    throwIfInterrupted();
    throw error;
  } finally {
    running = false;
    stopWatching?.();
  }
  return finish(outcome, () => {
    throwIfInterrupted();
    report(control, 1);
  });
}

/** The addon builds each result to fit its request, which is what the public types promise. */
export function resultsOf<Results>(outcome: JobOutcome): Results {
  return outcome.results as Results;
}

export function onlyResultOf<Result>(outcome: JobOutcome): Result {
  return resultsOf<[Result]>(outcome)[0];
}

/** A job that is no sum. The addon builds the outcome to fit the task. */
export async function runTask<Outcome>(job: Omit<Job, 'setup' | 'plan' | 'inputs'>): Promise<Outcome> {
  return (await runJob({ ...job, setup: undefined, plan: undefined, inputs: undefined })) as Outcome;
}
