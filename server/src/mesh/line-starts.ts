import { grown, lastAtMost } from './columns';

export const LF = 10;
export const CR = 13;

export function findLineStarts(bytes: Uint8Array): Uint32Array {
  let starts = new Uint32Array(64 + (bytes.length >>> 5));
  let count = 1;
  for (let i = nextControl(bytes, 0); i < bytes.length; i = nextControl(bytes, i + 1)) {
    if (!endsLine(bytes, i)) continue;
    if (count === starts.length) starts = grown(starts, count + 1);
    starts[count++] = i + 1;
  }
  return starts.subarray(0, count);
}

/** The line starts after `start..end` was replaced by `growth` more bytes. It may reuse `starts`. */
export function splicedLineStarts(
  starts: Uint32Array,
  bytes: Uint8Array,
  start: number,
  end: number,
  growth: number,
): Uint32Array {
  // The byte before the edit is looked at again: it may be a CR that has gained or lost its LF.
  const kept = Math.max(1, lastAtMost(starts, start - 1, 0, starts.length) + 1);
  const tail = lastAtMost(starts, end, 0, starts.length) + 1;
  const fresh: number[] = [];
  for (let i = Math.max(0, start - 1); i < end + growth; i++) if (endsLine(bytes, i)) fresh.push(i + 1);
  const count = kept + fresh.length + starts.length - tail;
  const room = 4 * count <= starts.buffer.byteLength ? new Uint32Array(starts.buffer) : grown(starts, count);
  if (fresh.length !== tail - kept) room.copyWithin(kept + fresh.length, tail, starts.length);
  const result = room.subarray(0, count);
  result.set(fresh, kept);
  for (let line = kept + fresh.length; growth !== 0 && line < result.length; line++) result[line] += growth;
  return result;
}

/** On its own, this loop is compiled early and runs several times faster than inside its caller's. */
function nextControl(bytes: Uint8Array, at: number): number {
  const { length } = bytes;
  while (at < length && bytes[at] > CR) at++;
  return at;
}

function endsLine(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF);
}
