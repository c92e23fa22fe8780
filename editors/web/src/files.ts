// Programs from files and to files. A file is read as `while-lsp` reads it in a terminal.

const MOST_BYTES = 16 << 20;

/** What it throws says why the file cannot be opened. */
export async function readFile(file: Blob): Promise<string> {
  // UTF-16 takes up to twice the room, and the limit is on the text.
  const text =
    file.size > 2 * MOST_BYTES + 2 ? undefined : decode(new Uint8Array(await file.arrayBuffer()));
  if (text === undefined || new Blob([text]).size > MOST_BYTES)
    throw new Error('it is larger than 16 MiB');
  if (text.includes('\0')) throw new Error('it is a binary file, not text');
  return text;
}

function decode(bytes: Uint8Array): string {
  const declared = byMark(bytes) ?? byZeros(bytes);
  try {
    return new TextDecoder(declared ?? 'UTF-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    // This one has a character for each byte.
    if (!declared) return new TextDecoder('windows-1252').decode(bytes);
    throw new Error(`it starts as ${declared}, but does not go on so`, { cause });
  }
}

function byMark([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'UTF-16LE';
  if (first === 0xfe && second === 0xff) return 'UTF-16BE';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'UTF-8' : undefined;
}

/** In UTF-16 most of a program's characters have a zero byte. */
function byZeros(bytes: Uint8Array): string | undefined {
  const hasZeros = (first: number) =>
    bytes.length % 2 === 0 &&
    bytes.filter((byte, place) => byte === 0 && place % 2 === first).length * 4 > bytes.length;
  return hasZeros(1) ? 'UTF-16LE' : hasZeros(0) ? 'UTF-16BE' : undefined;
}

/** Hands a text to the browser as a download, in UTF-8. */
export function saveFile(name: string, text: string): void {
  // With a type that it knows, a browser may add an ending of its own to the name.
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
