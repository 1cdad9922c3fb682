// The library's only clock, and its only way to let the event loop turn. Both come from the addon, because a host's
// tests may have replaced or deleted every timer that JavaScript can reach, even before this module loads.
import { addon } from '../addon.js';

export const { now, onNextTurn } = addon;

export function nextTurn(): Promise<void> {
  return new Promise(onNextTurn);
}
