import { XzReadableStream } from 'xz-decompress';

/** Fetches one of the site's large files, which scripts/site.mjs has packed with xz. */
export async function fetchPacked(file: string): Promise<Response> {
  const response = await fetch(file);
  return response.ok && response.body
    ? new Response(new XzReadableStream(response.body))
    : response;
}

/** The same for a text in Latin-1, which a `TextDecoder` would take for Windows-1252. */
export async function fetchPackedText(file: string): Promise<Response> {
  const response = await fetchPacked(file);
  if (!response.ok) return response;
  const characters = new Uint16Array(new Uint8Array(await response.arrayBuffer()));
  return new Response(new TextDecoder('utf-16').decode(characters));
}
