import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

/** Letters of other scripts than those that the font covers well. */
const foreignLetter = /(?![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Common}])\p{L}/u;

let rendererReady: Promise<void> | undefined;

function packaged(path: string): Promise<Buffer> {
  return readFile(createRequire(import.meta.url).resolve(path));
}

export function mayLackLetters(text: string): boolean {
  return foreignLetter.test(text);
}

/** The font comes with the package, since a server may have none. It stands in for any that the picture names. */
export async function renderPng(svg: string): Promise<Uint8Array> {
  rendererReady ??= initWasm(packaged('@resvg/resvg-wasm/index_bg.wasm'));
  await rendererReady;
  const font = await packaged('dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf');
  return new Resvg(svg, { font: { fontBuffers: [font] } }).render().asPng();
}
