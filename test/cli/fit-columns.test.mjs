import { describe, expect, test } from 'vitest';
import { readBodies } from '../../dist/cli/read/index.js';
import { readNoted, save } from '../support/cli.mjs';
import { npy, zip } from '../support/numpy-files.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();

function read(content, settings) {
  return readNoted(save(folder, 'points', content), { isFit: true, ...settings });
}

/** A header, over a row in which each column holds its number and a quarter. */
function tableUnder(header) {
  return `${header}\n${header.split(',').map((_, column) => column + 1.25)}\n`;
}

async function columnsTaken(header, settings) {
  return (await read(tableUnder(header), settings)).rows[0].map(Math.floor);
}

describe('the points of a fit', () => {
  test.each([
    ['x,y', [1, 2]],
    ['x,y,z', [1, 2, 3]],
    ['Z,Y,X', [3, 2, 1]],
    ['x,z', [1, 2]],
    ['x,y,z,value', [1, 2, 3, 4]],
    ['value,x,y', [2, 3, 1]],
    ['x,y,z,temperature', [1, 2, 3, 4]],
    ['x,y,z,mass,q', [1, 2, 3, 5]],
    ['x,y,z,sigma', [1, 2, 3]],
    ['x,y,z_m', [1, 2, 3]],
    ['x,y,value,gradient_x,gradient_y', [1, 2, 3]],
    ['id,x (m),y (m),z (m)', [2, 3, 4]],
    [',x,y,z', [2, 3, 4]],
    ['lon,lat,elevation', [1, 2, 3]],
    ['Depth,Latitude,Longitude', [3, 2, 1]],
    ['lon,lat,z', [1, 2, 3]],
    ['lon,lat,noise', [1, 2, 3]],
    ['station_id,lat,lon,northing,easting,rain', [5, 4, 6]],
    ['t,x', [1, 2]],
    ['x,t', [1, 2]],
    ['level,year', [2, 1]],
    ['time,depth,value', [1, 2, 3]],
    ['x1,x2,y', [1, 2, 3]],
    ['a,value,b', [1, 3, 2]],
    ['V1,V2,V3,V4', [1, 2, 3, 4]],
  ])('under %s are in the columns %j, with the value last', async (header, columns) => {
    expect(await columnsTaken(header)).toEqual(columns);
  });

  test.each([
    ['x,y,z', { charge: ['y'] }, [1, 3, 2]],
    ['x,y,z,intensity', { charge: ['z'] }, [1, 2, 3]],
    ['x,y,z', { coordinates: ['y', 'x'] }, [2, 1, 3]],
    ['x,y,z,s', { smoothing: ['s'] }, [1, 2, 3]],
    ['a,b,c,d', { coordinates: ['d'], charge: ['2'] }, [4, 2]],
  ])('under %s with %j are in %j', async (header, settings, columns) => {
    expect(await columnsTaken(header, settings)).toEqual(columns);
  });

  const ply = 'ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\n';
  const vector = (...values) => npy("'<f8'", `${values.length},`, Float64Array.from(values));
  test.each([
    ['no header', '1 2 3\n', [1, 2, 3]],
    ['no header and four columns', '1 2 3 4\n', [1, 2, 3, 4]],
    ['columns of words', 'site,x,y,z,soil\nA7,1,2,3,clay\n', [1, 2, 3]],
    ['words and no header', 'A7,1,2,3\n', [1, 2, 3]],
    ['a comment as the header', '# lat lon height\n2 1 3\n', [1, 2, 3]],
    ['a title and decimal commas', 'Survey\nlon;lat;Höhe\n1,5;2;3\n', [1.5, 2, 3]],
    ['JSON records', '[{"city": "Oslo", "lat": 2, "lon": 1, "rain": 3}]', [1, 2, 3]],
    ["the library's arrays", '{"dim": 2, "points": [1, 2], "values": [3]}', [1, 2, 3]],
    ['a NumPy matrix', npy("'<f8'", '1, 3', Float64Array.of(1, 2, 3)), [1, 2, 3]],
    ['NumPy arrays', zip({ 'h.npy': vector(3), 'lat.npy': vector(2), 'lon.npy': vector(1) }), [1, 2, 3]],
    ['X and y', zip({ 'X.npy': npy("'<f8'", '1, 2', Float64Array.of(1, 2)), 'y.npy': vector(3) }), [1, 2, 3]],
    ['PLY', `${ply}end_header\n1 2 3\n`, [1, 2, 3]],
    ['OBJ', 'v 1 2 3\nf 1 1 1\n', [1, 2, 3]],
    ['XYZ', '1\n\nNa 1 2 3 4\n', [1, 2, 3, 4]],
    ['PQR', 'ATOM 1 N ALA 1 1.0 2.0 3.0 -4.0 1.8\n', [1, 2, 3, -4]],
    ['a LAMMPS dump', 'ITEM: ATOMS id type x y z c_pe\n7 1 1 2 3 4\n', [1, 2, 3, 4]],
    ['MOL2', '@<TRIPOS>ATOM\n1 N 1 2 3 N.3 1 ALA 4\n', [1, 2, 3, 4]],
  ])('are found in a file with %s', async (_, content, row) => {
    expect((await read(content)).rows).toEqual([row]);
  });

  test.each([
    [tableUnder('lon,lat,height,rain'), 'column 3 (height) or column 4 (rain) could be the value. Choose one'],
    [tableUnder('x,y,z,a,b'), 'column 3 (z), column 4 (a) or column 5 (b) could be the value'],
    [tableUnder('x,y,z_m,value'), 'column 3 (z_m) may be a coordinate'],
    [tableUnder('lon,lat'), 'no column is left for the value'],
    [tableUnder('x'), 'no column is left for the value'],
    ['1\n2\n', 'no column is left for the value'],
    ['1 2 3 4 5\n', 'besides the value, but found 4. Choose columns with --coordinates and --value'],
    ['x,y,z,rain\n1,2,3,NaN\n', 'column 4 (rain): expected a finite number'],
    ['x,y,height\n1,2,3 m\n', 'column 3 (height): expected a finite number'],
    ['depth,speed\n1,\n2,3\n', ':2: column 2 (speed)'],
    ['x,y,z,rain\n1,2,3,\n', 'column 4 (rain)'],
    ['ATOM      1  N   ALA A   1       1.000   2.000   3.000  1.00 20.00           N\n', 'Give --value 4 for the'],
  ])('%j is refused', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test('come with a note, unless flags name every column', async () => {
    const table = tableUnder('lat,lon,height,value');
    expect((await read(table)).notes).toContain(
      'read columns 2 (lon) and 1 (lat) as x and y, and column 4 (value) as the value. Left out column 3 (height). ' +
        'Degrees are taken as lengths. Choose others with --coordinates and --value.',
    );
    expect((await read(table, { coordinates: ['1', '2'], charge: ['3'] })).notes).toBe('');
    expect((await read('0 .5 1\n1 .7 2\n2 .1 3\n')).notes).toContain('give --coordinates 2 --value 3');
  });

  test('know their names, smoothing and lines', async () => {
    const path = save(folder, 'lines.csv', 'Title\nx (km),z,s\n0,1,5\n\n# gap\n1,2,6\n2,3,7\n');
    const settings = { isFit: true, chargeWidth: 1, smoothing: ['s'], note() {} };
    const { names, smoothing, lineOf } = await readBodies(path, settings, () => {});
    expect([names, [...smoothing], [0, 1, 2].map(lineOf)]).toEqual([
      ['x (km)', 'z'],
      [5, 6, 7],
      [3, 6, 7],
    ]);
  });
});

describe('the targets of a fit in 2-D', () => {
  const asTargets = { chargeWidth: 0, dim: 2 };

  test.each([
    ['y,x', {}, [2, 1]],
    ['x,y,z', {}, [1, 2]],
    ['name,lat,lon,height,rain', {}, [3, 2]],
    ['a,b,c', {}, [1, 2]],
    ['b,c,a', { likeNames: ['a', 'b'] }, [3, 1]],
  ])('under %s with %j are in %j', async (header, settings, columns) => {
    expect(await columnsTaken(header, { ...asTargets, ...settings })).toEqual(columns);
  });

  test('have a note only if there is a doubt', async () => {
    expect((await read(tableUnder('x,y'), asTargets)).notes).toBe('');
    expect((await read('1 2 3\n', asTargets)).notes).toContain('columns 1 and 2 as x and y. Left out column 3.');
  });

  test('need two coordinates', async () => {
    await expect(read('x\n1\n', asTargets)).rejects.toThrow('expected 2 coordinates, as the fit has, but found 1');
  });
});
