// Checks the packed package with the tools of a user's project. It needs dist/ and a built addon, and compiles nothing.
// Usage: npm run check:projects [-- TEXT...], which runs only the checks whose names contain one of the texts.
import { runChecks } from '../platforms/report.mjs';
import { esbuild, tracer } from './deployment.mjs';
import { jest } from './jest.mjs';
import { manual } from './manual.mjs';
import { typescript } from './typescript.mjs';

await runChecks({ jest, tracer, esbuild, typescript, manual });
