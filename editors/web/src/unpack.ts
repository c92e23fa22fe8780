import { XzReadableStream } from 'xz-decompress';

/** Fetches one of the site's large files, which scripts/site.mjs has packed with xz. */
export async function fetchPacked(file: string): Promise<Response> {
  const response = await fetch(file);
  return response.ok && response.body
    ? new Response(new XzReadableStream(response.body))
    : response;
}
