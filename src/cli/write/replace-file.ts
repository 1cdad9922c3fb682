// Writes a file beside its destination and renames it, so that it appears whole or not at all.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';

export type Pieces = Iterable<string | Uint8Array>;

const onWindows = process.platform === 'win32';
const endingSignals = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/** Windows refuses while either file is open, and a virus scanner or an indexer opens new files for a moment. */
async function renameWhenFree(from: string, to: string): Promise<void> {
  for (let pause = 10; ; pause *= 2) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      const isBusy = onWindows && ['EPERM', 'EACCES', 'EBUSY'].includes(String((error as NodeJS.ErrnoException).code));
      if (!isBusy || pause > 2000) throw error;
      await sleep(pause);
    }
  }
}

/** Only meanwhile are signals caught, to remove the draft. */
export async function replaceFile(path: string, pieces: Pieces, mode: number | undefined): Promise<void> {
  const draft = join(dirname(path), `.fmm-${randomBytes(6).toString('hex')}.tmp`);
  function cleanUp(): void {
    fs.rmSync(draft, { force: true });
    for (const signal of endingSignals) process.off(signal, onSignal);
  }
  function onSignal(signal: NodeJS.Signals): void {
    cleanUp();
    // A process on Windows receives some signals that it cannot send.
    process.kill(process.pid, onWindows ? 'SIGTERM' : signal);
  }
  for (const signal of endingSignals) process.on(signal, onSignal);
  try {
    const fd = fs.openSync(draft, 'wx');
    if (mode !== undefined) fs.fchmodSync(fd, mode);
    await pipeline(pieces, fs.createWriteStream(draft, { fd }));
    await renameWhenFree(draft, path);
  } finally {
    cleanUp();
  }
}
