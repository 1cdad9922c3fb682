// Runs clang-tidy once on each file of the last native build.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const atOnce = 2;
const build = fileURLToPath(new URL('../build', import.meta.url));

// A vector file is compiled for each instruction set, and clang-tidy would check it as many times.
const commands = new Map();
for (const entry of JSON.parse(readFileSync(join(build, 'compile_commands.json'), 'utf8'))) {
  if (entry.file.includes('cmake_pch')) continue;
  // Clang does not know GCC's optimisation flags or precompiled headers. This also shows any missing #include.
  entry.command = entry.command.replaceAll(
    / -f(sched|vect-cost)\S+| -fno-(tree-vrp|gcse|ipa-icf|thread-jumps)| -Winvalid-pch| -include \S+/g,
    '',
  );
  if (!commands.has(entry.file) || entry.command.includes('-DFMM_SIMD=avx2')) commands.set(entry.file, entry);
}
const database = join(build, 'clang-tidy');
mkdirSync(database, { recursive: true });
writeFileSync(join(database, 'compile_commands.json'), JSON.stringify([...commands.values()]));

const files = commands.keys();

async function checkRemainingFiles() {
  for (const file of files) {
    try {
      await promisify(execFile)('clang-tidy', ['--quiet', '--warnings-as-errors=*', '-p', database, file]);
    } catch (error) {
      console.error(error.stdout || error.message);
      process.exitCode = 1;
    }
  }
}

await Promise.all(Array.from({ length: atOnce }, checkRemainingFiles));
console.log(`clang-tidy checked ${commands.size} files.`);
