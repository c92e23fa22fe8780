// Links that hold a program and a view. docs/playground.md has their format, which must stay readable.
// All of it is after the `#`, which a browser never sends to a server.

import { VIEW_PARAMETERS } from './view';

export interface Linked {
  text: string;
  view: URLSearchParams;
}

const VERSION = 1;
/** The program's, in UTF-8. A few kilobytes of link could otherwise unpack into gigabytes. */
const MOST_BYTES = 1 << 20;
const TOO_LARGE = 'its program is larger than 1 MiB';
const DAMAGED = 'it is damaged. Perhaps it was cut short when it was copied';

/** What follows the `#`. What it throws is meant for the user. */
export async function writeLink({ text, view }: Linked): Promise<string> {
  const program = new Blob([text]);
  if (program.size > MOST_BYTES) {
    throw new Error('A link holds at most 1 MiB. Save this program as a file, and share that.');
  }
  const packed = new Response(program.stream().pipeThrough(new CompressionStream('deflate')));
  const code = toBase64Url(new Uint8Array(await packed.arrayBuffer()));
  // The code may end in `_` or `-`, which a chat would not take for part of the link.
  return new URLSearchParams([...view, ['code', code], ['v', String(VERSION)]]).toString();
}

/** `fragment` is what follows the `#`. What it throws says why the link cannot be opened. */
export async function readLink(fragment: string): Promise<Linked> {
  const [, before, written] = /^(?:(.*?)&)??text=(.*)$/s.exec(fragment) ?? [];
  if (written !== undefined) return readWritten(before ?? '', written);
  const view = new URLSearchParams(fragment);
  const code = view.get('code');
  // The link may have lost this last digit, or gained a sentence's full stop.
  if (parseInt(view.get('v') ?? '') > VERSION) {
    throw new Error('it was made by a newer playground than this one');
  }
  if (code === null) throw new Error('it holds no program: there is no "text=" or "code=" in it');
  return { text: await unpack(code), view };
}

/** In a link that is written by hand, `+` and `&&` are a program's own, and so stay as they are. */
function readWritten(before: string, written: string): Linked {
  const parts = written.split('&');
  const isParameter = (part = '') =>
    VIEW_PARAMETERS.includes(/^(\w+)=[\w-]*$/.exec(part)?.[1] ?? '');
  const after = [];
  while (parts.length > 1 && parts.at(-2) !== '' && isParameter(parts.at(-1)))
    after.push(parts.pop());
  let text;
  try {
    text = decodeURIComponent(parts.join('&'));
  } catch (cause) {
    throw new Error('a "%" in it starts no character. Write the operator % as %25', { cause });
  }
  if (new Blob([text]).size > MOST_BYTES) throw new Error(TOO_LARGE);
  return { text, view: new URLSearchParams([before, ...after].join('&')) };
}

async function unpack(code: string): Promise<string> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new Error(TOO_LARGE);
      output.enqueue(chunk);
    },
  });
  try {
    const bytes = chunks(fromBase64Url(code)).pipeThrough(new DecompressionStream('deflate'));
    const whole = await new Response(bytes.pipeThrough(limit)).arrayBuffer();
    return new TextDecoder('utf-8', { fatal: true }).decode(whole);
  } catch (cause) {
    throw new Error(size > MOST_BYTES ? TOO_LARGE : DAMAGED, { cause });
  }
}

/** A browser unpacks a whole chunk before the limit sees any of it, so they are kept small. */
function chunks(bytes: Uint8Array): ReadableStream<BufferSource> {
  let start = 0;
  return new ReadableStream({
    pull: (output) =>
      start < bytes.length ? output.enqueue(bytes.slice(start, (start += 1024))) : output.close(),
  });
}

function toBase64Url(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function fromBase64Url(code: string): Uint8Array {
  const binary = atob(code.replaceAll('-', '+').replaceAll('_', '/'));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}
