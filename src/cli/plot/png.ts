import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

function packaged(path: string): Promise<Buffer> {
  return readFile(createRequire(import.meta.url).resolve(path));
}

/** The font comes with the package, since a server may have none. */
export async function renderPng(svg: string): Promise<Uint8Array> {
  await initWasm(packaged('@resvg/resvg-wasm/index_bg.wasm'));
  const font = await packaged('@fontsource/pt-sans/files/pt-sans-latin-400-normal.woff2');
  return new Resvg(svg, { font: { fontBuffers: [font] } }).render().asPng();
}
