// The prebuild for Windows.
import assert from 'node:assert/strict';

export function inspectPe(read) {
  const imports = ['readobj', '--coff-imports'];
  // Not node.exe, which another host does not have. The C runtime is part of Windows 10.
  const foreign = read(imports, /Name: (?!kernel32\.dll|api-ms-win-crt-)(\S+)/gi);
  assert.deepEqual(foreign, []);
  return {
    exported: read(['readobj', '--coff-exports'], /Name: (\S+)/g),
    imported: read(imports, /Symbol: (\S+)/g),
    needs: 'only kernel32 and the C runtime of Windows',
  };
}
