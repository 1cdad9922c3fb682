// Evaluates a serialised list of problems, for tests that need the engine in another environment.
import { buffer } from 'node:stream/consumers';
import { deserialize, serialize } from 'node:v8';
import { evaluateSync } from 'fast-multipole';
import { withFunction } from './radial-functions.mjs';

const problems = deserialize(await buffer(process.stdin));
process.stdout.write(serialize(problems.map((problem) => evaluateSync(withFunction(problem)))));
