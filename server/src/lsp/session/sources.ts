import { statSync } from 'node:fs';
import { fileKey, nameKey } from '../../disk/paths';
import { readSource } from '../../disk/files';
import type { Files, Unreadable } from '../../formats/includes';
import { RowCache } from '../../mesh/row-cache';
import { Source } from '../../mesh/source';
import { fileUri, isOnDisk, pathOf } from '../uris';
import type { DocumentState, Host } from './messages';

interface Entry {
  readonly path: string;
  content: Source | Unreadable;
  /** Either it is an open document, or this is how the file looked on disk before it was read. */
  document?: DocumentState;
  readonly signature?: string;
}

const UNSAVED: Unreadable = { reason: 'cannot be found until this document is saved', missing: true };

/** The files that one mesh depends on, kept from one reading to the next: the editor's text, or else the disk's. */
export class Sources implements Files {
  private readonly entries = new Map<string, Entry>();
  private readonly binaryDocuments = new Set<string>();

  constructor(
    private readonly host: Host,
    /** The file that the mesh is served for. It keeps this name even if it is open under another. */
    private readonly origin: string,
  ) {}

  /** The paths that were looked up on disk. */
  get watched(): string[] {
    return [...this.entries.values()].flatMap(({ path, signature }) => (signature === undefined ? [] : path));
  }

  /** A file that is open under another name comes back under that name, so that typing and edits reach it. */
  read(path: string): Source | Unreadable {
    const found = this.entries.get(nameKey(path)) ?? this.load(path);
    const entry = this.entries.get(nameKey(found.path)) ?? found;
    this.entries.set(nameKey(entry.path), entry);
    if (entry.content instanceof Source) entry.content.rows ??= new RowCache();
    return entry.content;
  }

  keyOf(path: string): string {
    return isOnDisk(path) ? fileKey(path) : nameKey(path);
  }

  /** What has been read for a path, without reading it. */
  held(path: string): Source | undefined {
    const content = this.entries.get(nameKey(path))?.content;
    return content instanceof Source ? content : undefined;
  }

  documentOf(path: string): DocumentState | undefined {
    return this.entries.get(nameKey(path))?.document;
  }

  /** Differs for any two contents that the file has had. */
  versionOf(path: string): string | number | undefined {
    const entry = this.entries.get(nameKey(path));
    return entry?.document?.revision ?? entry?.signature;
  }

  uriOf(path: string): string {
    return this.documentOf(path)?.uri ?? fileUri(path);
  }

  update(content: Source, { uri, version, revision }: DocumentState): void {
    const { path } = content;
    this.entries.set(nameKey(path), { path, content, document: { uri, version, revision } });
  }

  /** A source finds its lines, and makes room to grow, on first use. That should not fall on a keystroke. */
  prepareForTyping(): void {
    for (const { content, document } of this.entries.values()) {
      if (!document || !(content instanceof Source)) continue;
      const end = content.offsetAt({ line: Infinity, character: 0 });
      content.splice(end, end, '');
    }
  }

  /** An editor garbles binary data when it shows it as text. */
  preferDisk(path: string): void {
    this.binaryDocuments.add(nameKey(path));
    this.forget(path);
  }

  /** Whether it had been read, under any name. */
  forget(path: string): boolean {
    const key = this.keyOf(path);
    return this.forgetWhere((entry) => this.keyOf(entry.path) === key);
  }

  /** Whether any of the chosen files has been written, made or removed since it was read. */
  forgetChanged(isChosen: (path: string) => boolean = () => true): boolean {
    return this.forgetWhere(
      ({ path, signature }) => signature !== undefined && isChosen(path) && signature !== signatureOf(path),
    );
  }

  keepOnly(paths: readonly string[]): void {
    const kept = new Set(paths.map(nameKey));
    for (const key of this.entries.keys()) if (!kept.has(key)) this.entries.delete(key);
  }

  private forgetWhere(isVoid: (entry: Entry) => boolean): boolean {
    const gone = [...this.entries].filter(([, entry]) => isVoid(entry));
    for (const [key] of gone) this.entries.delete(key);
    return gone.length > 0;
  }

  private load(path: string): Entry {
    const copy = this.binaryDocuments.has(nameKey(path)) ? undefined : this.host.document(path);
    const name = copy ? pathOf(copy.uri) : path;
    if (copy && (nameKey(name) === nameKey(path) || nameKey(path) !== nameKey(this.origin))) {
      const { bytes, ...document } = copy;
      return { path: name, document, content: new Source(name, bytes) };
    }
    if (!isOnDisk(path)) return { path, content: UNSAVED };
    return { path, signature: signatureOf(path), content: readSource(path) };
  }
}

const POSTPONED: Unreadable = { reason: 'is read in the background', missing: false };

/** Limits what is read on the server's own thread. Whatever was worked out past the limit must be thrown away. */
export class ReadBudget {
  isExceeded = false;
  private readonly counted = new Set<string>();

  constructor(
    private readonly host: Host,
    private readonly files: Files,
    private bytesLeft: number,
  ) {}

  read(path: string): Source | Unreadable {
    if (!this.counted.has(nameKey(path))) this.bytesLeft -= this.host.sizeOf?.(path) ?? 0;
    this.counted.add(nameKey(path));
    this.isExceeded ||= this.bytesLeft < 0;
    return this.isExceeded ? POSTPONED : this.files.read(path);
  }
}

function signatureOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.mode}` : 'missing';
  } catch {
    return 'unreadable';
  }
}
