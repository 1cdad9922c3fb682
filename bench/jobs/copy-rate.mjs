// Bytes a second that one thread copies, in arrays too large for the caches.
import { fastestOfEach } from '../timing.mjs';

export default async function copyRate({ bytes, effort }) {
  const source = new Uint8Array(bytes).fill(1);
  const used = source.slice();
  const { reused, fresh } = await fastestOfEach(
    { reused: () => used.set(source), fresh: () => new Uint8Array(bytes).set(source) },
    effort,
  );
  return { reused: bytes / reused.seconds, fresh: bytes / fresh.seconds };
}
