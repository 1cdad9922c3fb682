// Our measurements beside a peer's. A row is `{ problem, ours, peer }`, and may lack the peer.
import { duration, megabytes, ratio, scientific } from '../format.mjs';
import { printTable, printText, problemColumns } from '../report.mjs';

export const peerColumns = {
  Peer: ({ peer }) => peer?.name ?? '',
  'Their time': ({ peer }) => duration(peer?.once) + (peer?.disturbed ? ' (!)' : ''),
  'Their error': ({ peer }) => scientific(peer?.error),
};

export function printSideBySide(rows) {
  printText('At equal tolerance, on the same points and threads. The peers keep no plan, so they have one time.');
  if (rows.some(({ peer }) => peer?.disturbed)) {
    printText('(!) marks a time taken while another process was busy. Its speed-up may be too high: run it again.');
  }
  printTable(rows, {
    ...problemColumns,
    'First call': ({ ours }) => duration(ours.first),
    '`evaluate`': ({ ours }) => duration(ours.once),
    '`apply`': ({ ours }) => duration(ours.again),
    Error: ({ ours }) => scientific(ours.error),
    'Peak memory': ({ ours }) => megabytes(ours.peakBytes),
    ...peerColumns,
    'Their peak memory': ({ peer }) => megabytes(peer?.peakBytes),
    'Speed-up': ({ peer, ours }) => ratio(peer && peer.once / ours.once),
    'Speed-up of `apply`': ({ peer, ours }) => ratio(peer && peer.once / ours.again),
  });
}
