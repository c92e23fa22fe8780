// Fetches the site's large files, which scripts/pack.mjs has packed.

import { XzReadableStream } from 'xz-decompress';
import { join } from './streams';

export async function fetchModule(file: string): Promise<Uint8Array> {
  const unpacked = new Response(new XzReadableStream(await fetchBody(file)));
  return join(new Uint8Array(await unpacked.arrayBuffer()));
}

/** The script of Graphviz's worker, with its module back in it as a string. */
export async function fetchGraphviz(): Promise<Response> {
  const [script, module] = await Promise.all([
    fetchBody(BUILT.files.layout).then((body) => new Response(body).text()),
    fetchModule(BUILT.files.graphviz),
  ]);
  // One character for each byte. A `TextDecoder` would take Latin-1 for Windows-1252.
  const characters = new TextDecoder('utf-16').decode(new Uint16Array(module));
  return new Response(`const GRAPHVIZ_MODULE = ${JSON.stringify(characters)};\n${script}`);
}

async function fetchBody(file: string): Promise<ReadableStream<Uint8Array>> {
  const { ok, body, status } = await fetch(file);
  if (!ok || !body) throw new Error(`status ${status}`);
  return body;
}
