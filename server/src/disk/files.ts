import { closeSync, constants, openSync, read, readSync, statSync, type Stats } from 'node:fs';
import type { Files, Unreadable } from '../formats/includes';
import { limits } from '../mesh/limits';
import { Source } from '../mesh/source';
import { counted } from '../mesh/wording';
import { fileKey, isWithin, nameKey } from './paths';
import { causeOf, codeOf } from './system-error';

export interface DiskOptions {
  /** Unsaved text, which counts in place of the file. */
  readonly overlay?: (path: string) => Source | undefined;
  /** If given, nothing outside these folders is read. */
  readonly allowedRoots?: readonly string[];
}

const MISSING: Unreadable = { reason: 'does not exist', missing: true };
const OUTSIDE = refusal('is outside the workspace, which is not trusted, so it is not read');

const LARGE_BYTES = 2 ** 22;

const statsWhenRead = new WeakMap<Source, Stats>();

export function diskFiles(options: DiskOptions = {}): Files & Required<Pick<Files, 'keyOf'>> {
  return {
    read: (file) => (mayRead(file, options) ? (options.overlay?.(file) ?? readSource(file)) : OUTSIDE),
    keyOf: (file) => (mayRead(file, options) ? fileKey(file) : nameKey(file)),
  };
}

export function mayRead(file: string, { allowedRoots }: DiskOptions): boolean {
  return !allowedRoots || isWithin(file, allowedRoots);
}

/** Reads a regular file, or its first `most` bytes. */
export function readSource(file: string, most = Infinity): Source | Unreadable {
  let opened: OpenFile | Unreadable | undefined;
  try {
    opened = openRegular(file, most);
    return 'reason' in opened ? opened : sourceOf(opened, readBytes(opened));
  } catch (error) {
    return whyUnreadable(error);
  } finally {
    if (opened && 'descriptor' in opened) closeSync(opened.descriptor);
  }
}

/** As `readSource`, but reads the halves of a large file at once, which takes a twentieth off its whole check. */
export async function readSourceInHalves(file: string): Promise<Source | Unreadable> {
  let opened: OpenFile | Unreadable | undefined;
  try {
    opened = openRegular(file, Infinity);
    if ('reason' in opened) return opened;
    return sourceOf(opened, (opened.size > LARGE_BYTES && (await readHalves(opened))) || readBytes(opened));
  } catch (error) {
    return whyUnreadable(error);
  } finally {
    if (opened && 'descriptor' in opened) closeSync(opened.descriptor);
  }
}

/** Whether the file that `readSource` gave has been written or removed since. */
export function changedOnDisk(source: Source): boolean {
  const then = statsWhenRead.get(source);
  const now = then && statSync(source.path, { throwIfNoEntry: false });
  return then !== undefined && (now?.mtimeMs !== then.mtimeMs || now.size !== then.size);
}

/** A clause that follows the file's name. */
export function whyIrregular(stats: Stats): string | undefined {
  if (stats.isFile()) return undefined;
  return `is a ${stats.isDirectory() ? 'folder' : stats.isFIFO() ? 'pipe' : stats.isSocket() ? 'socket' : 'device'}, not a file`;
}

/** Undefined unless it is a regular file. */
export function sizeOf(file: string): number | undefined {
  try {
    const stats = statSync(file);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

interface OpenFile {
  readonly file: string;
  readonly descriptor: number;
  readonly stats: Stats;
  /** How much to read. */
  readonly size: number;
}

/** Anything but a regular file could block or never end, and is not opened. */
function openRegular(file: string, most: number): OpenFile | Unreadable {
  const stats = statSync(file);
  const irregular = whyIrregular(stats);
  if (irregular) return refusal(irregular);
  const size = Math.min(stats.size, most);
  if (size > limits.fileBytes)
    return refusal(`is larger than the limit of ${counted(limits.fileBytes, 'byte')} (2 GiB)`);
  // Should it have become a pipe since, this does not wait for a writer.
  return { file, stats, size, descriptor: openSync(file, constants.O_RDONLY | constants.O_NONBLOCK) };
}

function sourceOf({ file, stats }: OpenFile, bytes: Uint8Array): Source {
  const source = Source.fromFile(file, bytes);
  statsWhenRead.set(source, stats);
  return source;
}

function readBytes({ descriptor, size }: OpenFile): Uint8Array {
  const bytes = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  for (let count = -1; filled < size && count !== 0; filled += count) {
    count = readSync(descriptor, bytes, filled, size - filled, filled);
  }
  return bytes.subarray(0, filled);
}

/** Undefined if either read fails or falls short. */
async function readHalves({ descriptor, size }: OpenFile): Promise<Uint8Array | undefined> {
  const bytes = Buffer.allocUnsafeSlow(size);
  const fills = (start: number, end: number) =>
    new Promise<boolean>((resolve) => {
      read(descriptor, bytes, start, end - start, start, (error, count) =>
        resolve(!error && count === end - start),
      );
    });
  const halves = await Promise.all([fills(0, size >>> 1), fills(size >>> 1, size)]);
  return halves.every(Boolean) ? bytes : undefined;
}

function whyUnreadable(error: unknown): Unreadable {
  return ['ENOENT', 'ENOTDIR'].includes(codeOf(error))
    ? MISSING
    : refusal(`cannot be read: ${causeOf(error)}`);
}

function refusal(reason: string): Unreadable {
  return { reason, missing: false };
}
