// Sorts the bytes of a WebAssembly module by what they mean, and puts them back. Opcodes repeat far
// more often than whole instructions do, so xz packs the sorted bytes smaller.

enum Stream {
  /** All that is not a function's code. */
  Rest,
  Opcodes,
  Sizes,
  Branches,
  Calls,
  Gets,
  Sets,
  Loads,
  Stores,
  Constants,
  LongConstants,
}
const STREAMS = Stream.LongConstants + 1;

/** The magic number and the version. */
const PREAMBLE_BYTES = 8;
const CODE_SECTION = 10;

/** For each opcode, the streams of its operands. One that is missed passes for an opcode: no harm. */
const OPERANDS = Array.from({ length: 256 }, (_, opcode): Stream[] => {
  if (opcode === 0x0c || opcode === 0x0d) return [Stream.Branches];
  if (opcode === 0x10) return [Stream.Calls];
  if (opcode === 0x20) return [Stream.Gets];
  if (opcode === 0x21 || opcode === 0x22) return [Stream.Sets];
  // The alignment, which hardly varies, and the offset.
  if (opcode >= 0x28 && opcode <= 0x35) return [Stream.Opcodes, Stream.Loads];
  if (opcode >= 0x36 && opcode <= 0x3e) return [Stream.Opcodes, Stream.Stores];
  if (opcode === 0x41) return [Stream.Constants];
  if (opcode === 0x42) return [Stream.LongConstants];
  return [];
});

/** Where each stream starts, in 32 bits each, and then the streams. */
export function split(module: Uint8Array): Uint8Array {
  const streams = Array.from({ length: STREAMS }, (): number[] => []);
  walk(module.length, (stream, at) => {
    const byte = module[at] ?? 0;
    streams[stream]?.push(byte);
    return byte;
  });
  const sorted = new Uint8Array(4 * STREAMS + module.length);
  let start = 4 * STREAMS;
  for (const [stream, bytes] of streams.entries()) {
    new DataView(sorted.buffer).setUint32(4 * stream, start);
    sorted.set(bytes, start);
    start += bytes.length;
  }
  return sorted;
}

/** Undoes `split`. */
export function join(sorted: Uint8Array): Uint8Array {
  const starts = new DataView(sorted.buffer, sorted.byteOffset);
  const next = Array.from({ length: STREAMS }, (_, stream) => starts.getUint32(4 * stream));
  const module = new Uint8Array(sorted.length - 4 * STREAMS);
  walk(module.length, (stream, at) => {
    const from = next[stream] ?? 0;
    next[stream] = from + 1;
    return (module[at] = sorted[from] ?? 0);
  });
  return module;
}

/**
 * Tells `move` the stream of each byte of a module, in order, and gets the byte from it. As a byte's
 * stream depends only on those before it, this serves in both directions.
 */
function walk(size: number, move: (stream: Stream, at: number) => number): void {
  let at = 0;
  const byte = (stream: Stream) => move(stream, at++);
  /** In LEB128: seven bits in each byte, and the eighth says that more follow. */
  const number = (stream: Stream) => {
    let value = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      const next = byte(stream);
      value |= (next & 0x7f) << shift;
      more = next > 0x7f;
    }
    return value;
  };
  const body = () => {
    const end = number(Stream.Sizes) + at;
    while (at < end) {
      for (const stream of OPERANDS[byte(Stream.Opcodes)] ?? []) if (at < end) number(stream);
    }
  };

  while (at < PREAMBLE_BYTES) byte(Stream.Rest);
  while (at < size) {
    const section = byte(Stream.Rest);
    const end = number(Stream.Rest) + at;
    if (section === CODE_SECTION) for (let left = number(Stream.Rest); left > 0; left--) body();
    while (at < end) byte(Stream.Rest);
  }
}
