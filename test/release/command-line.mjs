// The commands and flags of `fmm`, and what they mean.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/processes.mjs';
import { expectNear } from './expectations.mjs';
import { commands } from './surface.mjs';

const manifestPath = createRequire(import.meta.url).resolve('fast-multipole/package.json');
const manifest = JSON.parse(readFileSync(manifestPath, 'utf8'));
const folder = scratchFolder();
const saved = (name) => readFileSync(join(folder, name));

writeFileSync(join(folder, 'two.csv'), 'x,y,z,q\n0,0,0,1\n0,0,2,4\n');
writeFileSync(join(folder, 'line.csv'), 'x,q\n0,1\n2,4\n');
writeFileSync(join(folder, 'odd.csv'), Buffer.from('7\n\xff;m;n;d\n0,000;1;2;4\n', 'latin1'));
writeFileSync(join(folder, 'probes.csv'), 'a,b\n9,2\n');

async function fmm(line, input = '') {
  const running = promisify(execFile)(
    process.execPath,
    [join(dirname(manifestPath), manifest.bin.fmm), ...line.split(' ')],
    { cwd: folder },
  );
  running.child.stdin.end(input);
  return (await running).stdout;
}

function tableOf(text, separator = ',') {
  const [header, ...rows] = text
    .trim()
    .split('\n')
    .map((row) => row.split(separator));
  return { header: header.join(' '), rows: rows.map((row) => row.map(Number)) };
}

describe.concurrent('fmm', () => {
  test.each(Object.entries(commands))('%s has its flags', async (command, flags) => {
    const entries = (await fmm(`help ${command}`)).split(/\n {2}(?=-)/).map((entry) => entry.replace(/\s+/g, ' '));
    for (const flag of flags) {
      const [names, choices] = flag.split('=');
      const entry = entries.find((text) => text.startsWith(`${names.replace(',', ', ')} `));
      expect(entry, flag).toBeDefined();
      expect(/^(-\w, )?\S+ </.test(entry), `whether ${names} takes a value`).toBe(choices !== undefined);
      for (const choice of choices ? choices.split('|') : []) expect(entry).toContain(`"${choice}"`);
    }
  });

  test.each(['--version', 'info'])('%s tells the version', async (line) => {
    expect(await fmm(line)).toContain(manifest.version);
  });

  test('sum reads standard input and writes CSV, under coulomb in 3-D', async () => {
    const { header, rows } = tableOf(await fmm('sum - -g --hessian -q', saved('two.csv')));
    const hessian = 'hessian_xx hessian_xy hessian_xz hessian_yy hessian_yz hessian_zz';
    expect(header).toBe(`potential gradient_x gradient_y gradient_z ${hessian}`);
    expectNear(rows[0], [2, 0, 0, 1, -0.5, 0, 0, -0.5, 0, 1]);
  });

  test.each([
    ['line.csv --unit-charges', [Math.LN2]],
    ['two.csv -k yukawa --lambda 0.5', [2 / Math.E]],
    ['two.csv -k helmholtz --wavenumber 0.5', [2 * Math.cos(1), 2 * Math.sin(1)]],
    ['line.csv -k gaussian --sigma 2', [1 + 4 * Math.exp(-0.5)]],
    ['line.csv -k sinc --a 3', [3 + 2 * Math.sin(6)]],
    ['line.csv -k christoffel-darboux --degree 1', [2.5]],
  ])('sum %s', async (line, firstRow) => expectNear(tableOf(await fmm(`sum ${line}`)).rows[0], firstRow));

  test('sum reads the columns that its flags name', async () => {
    const reading =
      '--skip 1 --encoding windows-1251 --decimal comma --coordinates я --charge m --charge-im 3 --dipoles d';
    const printed = await fmm(`sum odd.csv -k coulomb ${reading} -t probes.csv --target-coordinates b --format tsv`);
    const { header, rows } = tableOf(printed, '\t');
    expect(header).toBe('potential_re potential_im');
    expectNear(rows, [1.5, 1]);
  });

  test('sum passes on its tuning, and takes the format from the name of the output', async () => {
    const tuning = '--method fmm --order 5 --leaf-size 9 --separation 1 --tree adaptive --translation dense';
    await fmm(`sum two.csv ${tuning} --threads 1 --max-memory 1G --verify -o out.json`);
    const { potential, error, info } = JSON.parse(saved('out.json'));
    expectNear([potential, error.potential], [2, 0.5, 0]);
    expect(info).toMatchObject({ method: 'fmm', order: 5, threads: 1, tree: { leafSize: 9 } });
    await fmm('sum two.csv --method skeleton --rich --tolerance 1e-9 -o out.npy');
    const npy = saved('out.npy');
    expect(npy.toString('latin1')).toMatch(/^\x93NUMPY.*'<f8'.*\(2,\)/s);
    expectNear(
      [16, 8].map((back) => npy.readDoubleLE(npy.length - back)),
      [2, 0.5],
    );
  });

  test('a failure has exit status 1', async () => {
    await expect(fmm('sum two.csv --max-memory 1')).rejects.toMatchObject({ code: 1, stdout: '' });
  });

  test('plot draws what its flags ask for', async () => {
    const view = '--slice y=0 --range -1:1,-1:3 --limits 0:9 --linear --boxes --points --field gradient_z';
    await fmm(`plot two.csv ${view} --width 200 --format png -o pair`);
    expect([saved('pair').toString('latin1', 1, 4), saved('pair').readUInt32BE(16)]).toEqual(['PNG', 200]);
    await fmm('plot line.csv --title Pair -o curve.svg');
    expect(String(saved('curve.svg'))).toMatch(/<svg[^>]* width="1000".*>Pair</s);
  });

  test('demo sums as many bodies as it is told', async () => {
    expect(await fmm('demo --bodies 321')).toMatch(/321.*Time.*Measured error.*Direct sum.*Energy/s);
  });
});
