import { existsSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import path from 'node:path';
import { keyOf, type Files, type FoundDeck, type FoundDecks, type Unreadable } from '../formats/includes';
import { readMesh } from '../formats/read-mesh';
import { formatsForSuffix, recognise } from '../formats/recognise';
import { asBuffer } from '../mesh/encoding';
import { Source } from '../mesh/source';
import { counted } from '../mesh/wording';
import { diskFiles, mayRead, readSource, sizeOf, type DiskOptions } from './files';
import { contains, fileKey, foldersAbove, realPath } from './paths';
import { PROJECT_FILE } from './project-options';
import { listFolder } from './walk';

export interface SearchLimits {
  /** Files and folders that are listed. */
  readonly entries: number;
  /** Bytes that are scanned for an include statement. */
  readonly scannedBytes: number;
  /** Bytes of the files that have one, and so go through a reader. */
  readonly parsedBytes: number;
  /** Whether a file with a suffix that decks do not use is opened to see if it is one. */
  readonly anySuffix: boolean;
}

/** A deck that is missed before a change may be left wrong, so this search may take some seconds. */
export const BEFORE_A_CHANGE: SearchLimits = {
  entries: 50_000,
  scannedBytes: 2 ** 31,
  parsedBytes: 2 ** 29,
  anySuffix: true,
};

/** A deck that is missed before a check only leaves a fragment without its nodes. */
export const BEFORE_A_CHECK: SearchLimits = {
  entries: 20_000,
  scannedBytes: 2 ** 28,
  parsedBytes: 2 ** 26,
  anySuffix: false,
};

export interface SearchOptions extends DiskOptions {
  /** The editor's workspace folders. One that holds the file is its project. */
  readonly workspace?: readonly string[];
}

/** Results and other programs' input have these suffixes too, so the start of the file decides. */
const SHARED_SUFFIXES = ['.dat', '.inc'];
const SHARED_HEAD_BYTES = 2 ** 20;
const OTHER_HEAD_BYTES = 2 ** 13;

/** How far down a home folder or a Windows drive is searched, where nothing marks a project. */
const HOME_DEPTH = 2;

/** Every format's include statement has one of these. Abaqus data keywords take `INPUT=` without `*INCLUDE`. */
const INCLUDE_WORD = /include|input\s*=/i;
const CHUNK_BYTES = 2 ** 24;
const CHUNK_OVERLAP = 256;

/** Smaller files are read again sooner than it pays to remember them. */
const MIN_REMEMBERED_BYTES = 2 ** 20;
/** Some disks keep times to two seconds, so a file that is younger may change without a new time. */
const MIN_REMEMBERED_AGE_MS = 3000;

/** By key, the stamps of large files that include nothing. Otherwise each fix would read all the meshes of its project. */
const leafStamps = new Map<string, string>();

/** It changes with the file's content. Undefined for a file that is not to be remembered. */
function stampOf(file: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    const isSettled = Date.now() - Math.max(mtimeMs, ctimeMs) >= MIN_REMEMBERED_AGE_MS;
    return size >= MIN_REMEMBERED_BYTES && isSettled ? `${ino} ${size} ${mtimeMs} ${ctimeMs}` : undefined;
  } catch {
    return undefined;
  }
}

/** Finds the decks of a project that include a file. It remembers what it has read, so make a new one to look again. */
export class DeckSearch {
  private readonly indexes = new Map<string, DeckIndex>();

  constructor(
    private readonly limits: SearchLimits,
    private readonly options: SearchOptions = {},
  ) {}

  /** As `Files.decksIncluding`. */
  decksIncluding(sought: readonly Source[], known: readonly Source[] = sought): FoundDecks {
    const names = [...sought, known[0]].flatMap(({ path: file }) => [path.resolve(file), realPath(file)]);
    const workspace = (this.options.workspace ?? []).flatMap((root) => [root, realPath(root)]);
    const areas = new Map<string, Area>();
    for (const file of new Set(names)) {
      if (file !== names[0] && !mayRead(file, this.options)) continue;
      for (const area of areasAround(file, workspace)) {
        // The first name stays, so that decks are named as the user names their folder.
        const key = `${area.depth} ${fileKey(area.folder)}`;
        if (!areas.has(key)) areas.set(key, area);
      }
    }
    const id = [...areas.keys()].join('\n');
    const index =
      this.indexes.get(id) ??
      [...this.indexes.values()].find((other) => [...areas.values()].every((area) => other.covers(area))) ??
      new DeckIndex([...areas.values()], this.limits, this.options);
    this.indexes.set(id, index);
    return index.decksIncluding(sought, known);
  }
}

/** A folder, and how many levels of folders below it are searched. */
interface Area {
  readonly folder: string;
  readonly depth: number;
}

/** Nearest first, so that a search which is cut short has seen the likeliest places. */
function areasAround(file: string, workspace: readonly string[]): Area[] {
  const above = foldersAbove(file);
  const isMarked = (folder: string) =>
    ['.git', PROJECT_FILE].some((mark) => existsSync(path.join(folder, mark)));
  const project =
    above.findLast((folder) => workspace.some((root) => contains(root, folder))) ?? above.find(isMarked);
  const folders = above.slice(0, project === undefined ? 3 : above.indexOf(project) + 1);
  const trees = folders.map((folder) => ({
    folder,
    depth: project === undefined ? depthWithoutProject(folder) : Infinity,
  }));
  return [...folders.map((folder) => ({ folder, depth: 0 })), ...trees];
}

/** Two levels up may be a folder that holds everything on the machine, where every search would be cut short. */
function depthWithoutProject(folder: string): number {
  const [key, home] = [fileKey(folder), homeKey()];
  const isDrive = process.platform === 'win32' && key === path.dirname(key);
  if (key === home || isDrive) return HOME_DEPTH;
  const isShared = [home, fileKey(tmpdir())].some((inner) => inner !== undefined && contains(key, inner));
  return isShared ? 0 : Infinity;
}

/** Undefined for a user who has none, as in some containers. */
function homeKey(): string | undefined {
  try {
    return fileKey(homedir());
  } catch {
    return undefined;
  }
}

/** A file that includes others, with the keys of all that it reaches. */
interface Traced extends FoundDeck {
  readonly key: string;
  readonly reaches: ReadonlySet<string>;
  /** In lower case, the keys of the includes that were not found. */
  readonly misses: readonly string[];
  /** If some include was not read: the deck's text in which to look for a file's name. */
  readonly unresolved: readonly Source[];
}

/** What includes what, in some folders. The format's own reader follows the includes, so none is guessed from a name. */
class DeckIndex {
  private readonly disk: Files;
  /** The files that may be decks, by key. */
  private readonly candidates = new Map<string, string>();
  /** The subfolders of each folder whose files have been considered. */
  private readonly listings = new Map<string, readonly string[]>();
  private readonly traced = new Map<string, Traced | undefined>();
  /** Keys of the files that are known to include nothing. */
  private readonly leaves = new Set<string>();
  private readonly spent = { entries: 0, scannedBytes: 0, parsedBytes: 0 };
  private cutShort?: string;

  constructor(
    private readonly areas: readonly Area[],
    private readonly limits: SearchLimits,
    private readonly options: DiskOptions,
  ) {
    this.disk = diskFiles(options);
    // A home folder is full of documents and pictures, which would take long to open one by one.
    for (const { folder, depth } of areas)
      this.collect(folder, depth, limits.anySuffix && depth !== HOME_DEPTH);
  }

  /** Whether every file of the area has been considered. */
  covers({ folder, depth }: Area): boolean {
    const holds = (own: Area) =>
      own.depth === Infinity ? contains(own.folder, folder) : own.folder === folder && own.depth >= depth;
    return this.cutShort === undefined && this.listings.has(folder) && this.areas.some(holds);
  }

  decksIncluding(sought: readonly Source[], known: readonly Source[]): FoundDecks {
    const held = new Map(known.map((source) => [fileKey(source.path), source]));
    const keys = sought.map((source) => fileKey(source.path));
    const all = [...this.candidates].flatMap(([key, file]) => {
      if (held.has(key)) return [];
      if (!this.traced.has(key)) this.traced.set(key, this.trace(file, key, held));
      return this.traced.get(key) ?? [];
    });
    const found = all.filter(({ reaches }) => keys.some((key) => reaches.has(key)));
    const doubts = all.flatMap((deck) =>
      found.some((outer) => outer === deck || outer.reaches.has(deck.key))
        ? []
        : (doubtAbout(deck, keys) ?? []),
    );
    // Of decks that include each other, the first stands for all.
    const decks = found.filter(
      (deck, i) =>
        !found.some((outer, j) => outer.reaches.has(deck.key) && (j < i || !deck.reaches.has(outer.key))),
    );
    return { decks, cutShort: this.cutShort ?? doubts.at(0) };
  }

  private collect(folder: string, depth: number, anySuffix: boolean): void {
    let inner = this.listings.get(folder);
    if (!inner) {
      if (this.spent.entries > this.limits.entries) return;
      const { files, folders } = listFolder(folder);
      const room = this.limits.entries - this.spent.entries;
      this.spent.entries += files.length + folders.length;
      if (this.spent.entries > this.limits.entries)
        this.stopAt(counted(this.limits.entries, 'file and folder', 'files and folders'));
      for (const file of files.slice(0, room)) if (this.mayBeDeck(file, anySuffix)) this.add(file);
      this.listings.set(folder, (inner = folders));
    }
    if (depth > 0) for (const next of inner) this.collect(next, depth - 1, anySuffix);
  }

  private add(file: string): void {
    const key = fileKey(file);
    if (!this.candidates.has(key)) this.candidates.set(key, file);
  }

  private mayBeDeck(file: string, anySuffix: boolean): boolean {
    const isShared = SHARED_SUFFIXES.includes(path.extname(file).toLowerCase());
    if (!isShared && formatsForSuffix(file).some(({ hasIncludes }) => hasIncludes)) return true;
    if (!isShared && !anySuffix) return false;
    const size = sizeOf(file) ?? 0;
    if (isShared && size <= SHARED_HEAD_BYTES) return true;
    const most = isShared ? SHARED_HEAD_BYTES : OTHER_HEAD_BYTES;
    if (!this.spend('scannedBytes', most) || !mayRead(file, this.options)) return false;
    const head = readSource(file, most);
    return !('reason' in head) && recognise(head)?.hasIncludes === true;
  }

  private trace(file: string, key: string, held: ReadonlyMap<string, Source>): Traced | undefined {
    const root = this.readUnlessLeaf(file, held);
    if ('reason' in root) {
      if (!root.missing) this.cutShort ??= `${file}, which may be another deck, ${root.reason}`;
      return undefined;
    }
    const format = root.bytes.length > 0 ? recognise(root) : undefined;
    if (!format?.hasIncludes) return undefined;
    const files: Files = { ...this.disk, read: (included) => this.readUnlessLeaf(included, held) };
    const { sources, missingPaths, hasUnreadInclude } = readMesh(root, format, files).mesh;
    const includes = sources.slice(1).map((source) => source.path);
    const misses = missingPaths.map((missing) => keyOf(files, missing).toLowerCase());
    return {
      path: file,
      includes,
      key,
      reaches: new Set(includes.map(fileKey)),
      misses,
      unresolved: hasUnreadInclude ? sources : [],
    };
  }

  /** A file that includes nothing is given as empty, which spares the reader the mesh itself. */
  private readUnlessLeaf(file: string, held: ReadonlyMap<string, Source>): Source | Unreadable {
    if (!mayRead(file, this.options)) return this.disk.read(file);
    const key = fileKey(file);
    const empty = new Source(file, new Uint8Array());
    if (this.leaves.has(key)) return empty;
    const own = held.get(key);
    const stamp = own ? undefined : stampOf(file);
    if (stamp !== undefined && leafStamps.get(key) === stamp) return empty;
    if (!own && !this.spend('scannedBytes', sizeOf(file) ?? 0)) return empty;
    const source = own ? new Source(file, own.bytes) : this.disk.read(file);
    if ('reason' in source) return source;
    if (mentions(source, INCLUDE_WORD))
      return this.spend('parsedBytes', source.bytes.length) ? source : empty;
    this.leaves.add(key);
    if (stamp !== undefined) leafStamps.set(key, stamp);
    return empty;
  }

  /** False if the limit does not allow it. Smaller files may still fit. */
  private spend(what: 'scannedBytes' | 'parsedBytes', bytes: number): boolean {
    const fits = this.spent[what] + bytes <= this.limits[what];
    if (fits) this.spent[what] += bytes;
    else this.stopAt(`${Math.ceil(this.limits[what] / 2 ** 20).toLocaleString('en-US')} MiB of decks`);
    return fits;
  }

  private stopAt(limit: string): void {
    const top = this.areas[this.areas.length - 1].folder;
    this.cutShort ??= `the search of ${top} for decks that include the file was cut short at its limit of ${limit}`;
  }
}

/** Why a deck may include one of the files where it runs, though it does not here. */
function doubtAbout({ path: deck, misses, unresolved }: Traced, keys: readonly string[]): string | undefined {
  if (keys.some((key) => misses.includes(key.toLowerCase())))
    return `the deck ${deck} names the file in another letter case, and so includes it on Windows`;
  const name = keys
    .map((key) => path.basename(key))
    // A namesake that was sought in another folder is another file.
    .filter((base) => !misses.some((miss) => path.basename(miss) === base.toLowerCase()))
    .find((base) => {
      const word = new RegExp(`(?<![\\w.-])${base.replace(/\W/g, '\\$&')}`, 'i');
      return unresolved.some((source) => mentions(source, word));
    });
  return name && `the deck ${deck} mentions ${name}, and has an include whose path cannot be worked out`;
}

function mentions({ bytes }: Source, word: RegExp): boolean {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const text = asBuffer(bytes).toString('latin1', start, start + CHUNK_BYTES + CHUNK_OVERLAP);
    if (word.test(text)) return true;
  }
  return false;
}
