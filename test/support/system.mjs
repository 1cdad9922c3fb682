// Which system the tests run on, for the few that only some can pass.
export const onLinux = process.platform === 'linux';
export const onWindows = process.platform === 'win32';
/** scripts/platforms sets this. */
export const underWine = process.env.WINE === '1';
