// Builds the addon incrementally. Arguments of the form -DNAME=VALUE go to CMake, which remembers them, and
// --out=FOLDER, which takes the place of build/, and --arch=NAME go to cmake-js.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js');
const given = process.argv.slice(2);
const settings = given.filter((argument) => /^--(out|arch)=/.test(argument));
if (process.env.CMAKE_GENERATOR) settings.push('--generator', process.env.CMAKE_GENERATOR);
// Visual Studio's own compiler lacks the vector extensions.
else if (process.platform === 'win32') settings.push('--toolset', 'ClangCL');

const toolsBySystem = {
  linux: 'apt-get install cmake g++ make, or the like',
  darwin: 'xcode-select --install, and brew install cmake',
  win32: 'Visual Studio 2022 with its C++ Clang tools, and CMake',
};

function run(...args) {
  // The build log goes to standard error, so that `npm start > file` saves only the answer.
  const options = { cwd: root, stdio: ['ignore', process.stderr, process.stderr] };
  const { status } = spawnSync(process.execPath, [cmakeJs, ...args, ...settings, '--log-level', 'warn'], options);
  if (status !== 0) {
    const tools = toolsBySystem[process.platform];
    const hint = tools ? ` (${tools})` : '';
    console.error(`fast-multipole: the native build failed. It needs CMake and GCC 11 or Clang 14, or later${hint}.`);
    process.exit(1);
  }
}

const definitions = given.filter((argument) => argument.startsWith('-D'));
const target = definitions.includes('-DFMM_TESTS=ON') ? [] : ['--target', 'fast_multipole'];

run('configure', ...definitions.map((definition) => `--CD${definition.slice(2)}`));
run('build', ...target, '--parallel', process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(availableParallelism()));
