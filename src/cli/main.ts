import { parseArgs } from 'node:util';
import { galaxyDemo, moleculeDemo } from './demo.js';
import { InputError } from './input-error.js';

const usage = `Usage: npm start                 sum the potential and forces of a galaxy of a million bodies
       npm start -- --bodies N   the same for N bodies
       npm start -- FILE         the same for the molecule in a PQR file, with its Coulomb energy`;

const mostBodies = 1e8;

function readBodyCount(text = '1e6'): number {
  const count = Number(text);
  if (Number.isInteger(count) && count >= 1 && count <= mostBodies) return count;
  throw new InputError(`Expected --bodies to be an integer from 1 to ${mostBodies}, but received '${text}'.`);
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { bodies: { type: 'string' }, help: { type: 'boolean', short: 'h' } },
    allowPositionals: true,
  });
  if (values.help) return console.log(usage);
  const [path, ...surplus] = positionals;
  if (path === undefined) return galaxyDemo(readBodyCount(values.bodies));
  if (surplus.length > 0 || values.bodies !== undefined) throw new InputError(usage);

  // npm runs scripts in the package's folder, but the user's path starts from their own.
  const { npm_lifecycle_event: script, INIT_CWD: usersFolder } = process.env;
  if (script === 'start' && usersFolder) process.chdir(usersFolder);
  return moleculeDemo(path);
}

/** Any other error is a bug, and keeps its stack trace. */
function isForTheUser(error: unknown): error is Error {
  if (error instanceof InputError) return true;
  return error instanceof Error && 'code' in error && /^ERR_(FMM|PARSE_ARGS)_/.test(String(error.code));
}

try {
  await main();
} catch (error) {
  if (!isForTheUser(error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
