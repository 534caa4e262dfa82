import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Command, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import type { FileChange } from '../../analysis/file-change';
import { discard } from '../../analysis/verify';
import { changedOnDisk } from '../../disk/files';
import { replaceFiles, storeChanges, WriteFailure } from '../../disk/replace';
import type { Operation, Scope } from '../../features/actions/action';
import { resolveAction } from '../../features/actions/resolve';
import type { Source, Span } from '../../mesh/source';
import { counted, listed } from '../../mesh/wording';
import { outOfDate, refused } from '../errors';
import { rangeOf, spanOf } from '../positions';
import type { ChosenEdit, EditParams, Extent } from '../protocol';
import type { MeshDocument } from '../session/mesh-document';
import type { Basis } from '../session/messages';

/** VS Code gives extensions no document larger than this. */
const MAX_EDITABLE_BYTES = 50 * 2 ** 20;

/** A verified edit that has not been made yet. */
export interface Prepared {
  readonly id: string;
  /** The part that the editor makes. */
  readonly edit?: WorkspaceEdit;
  /** The files that no editor can change. `store` writes them. */
  readonly stored: readonly string[];
  /** The mesh has no includes and no other deck changes, so the repair can be written as one copy. */
  readonly isOneFile: boolean;
  /** Why it is unsafe, as a clause, if no title has said so. */
  readonly warning?: string;
  readonly skipped: readonly string[];
  /** What the edit did, where the user would not see it, or why there is nothing to do. */
  readonly note?: string;
  readonly basis: Basis;
}

export function applyCommand(title: string, params: EditParams): Command {
  return { title, command: 'meshlens.apply', arguments: [params] };
}

export function prepare(document: MeshDocument, params: EditParams): Prepared {
  const { original, source, view, sources, scratch } = document;
  if ('stamp' in params && params.stamp !== document.stamp) throw outOfDate();
  if (original.mesh.sources.some(changedOnDisk)) throw outOfDate();
  const operation = 'operation' in params ? params.operation : operationOf(document, params);
  const {
    changes,
    after,
    warning,
    skipped,
    notes = [],
    repaired,
  } = resolveAction(original, view ? original.mesh.root : source, operation);
  const files = [...new Set([...original.mesh.sources, ...changes.map(({ before }) => before)])];
  const needsStoring = ({ before }: FileChange) => isStored(document, before);
  const edited = changes.filter((change) => !needsStoring(change));
  const stored = changes.filter(needsStoring);
  const id = Math.random().toString(36).slice(2);
  if (stored.length > 0) scratch.prepared = { id, changes: stored };
  const prepared = {
    id,
    edit: edited.length > 0 ? workspaceEdit(document, edited, operation.kind === 'author') : undefined,
    stored: stored.map(({ before }) => before.path),
    isOneFile: files.length === 1,
    warning,
    skipped,
    note: [...notes, ...changesOutOfSight(source, edited, repaired)].join(' ') || undefined,
    basis: files
      .filter((file) => !isStored(document, file))
      .map(({ path }) => ({ path, revision: sources.documentOf(path)?.revision })),
  };
  if (after && stored.length === 0) discard(after, original, changes);
  return prepared;
}

const MAX_NAMED_FILES = 4;

/** An editor changes another file in a background tab and leaves it unsaved, which is easy to miss. */
function changesOutOfSight(
  shown: Source,
  changes: readonly FileChange[],
  repaired: readonly string[] = [],
): string[] {
  if (changes.every(({ before }) => before.path === shown.path)) return [];
  const places = changes.slice(0, MAX_NAMED_FILES).map(describeChange);
  if (changes.length > places.length) places.push(counted(changes.length - places.length, 'more file'));
  const rules = [...new Set(repaired)].join(', ');
  const purpose = repaired.length > 0 ? `, to fix ${counted(repaired.length, 'finding')} (${rules})` : '';
  return [
    `Changed ${listed(places)}${purpose}.`,
    `Save ${changes.length > 1 ? 'them' : 'it'} before you run the deck.`,
  ];
}

/** "rows.inc at line 7", "rows.inc between lines 7 and 120". */
function describeChange(change: FileChange): string {
  const hunks = change.hunks();
  const ends = [hunks.at(0), hunks.at(-1)].map(
    (hunk) => change.after.positionAt(hunk?.newStart ?? 0).line + 1,
  );
  const lines = ends[0] === ends[1] ? `at line ${ends[0]}` : `between lines ${listed(ends)}`;
  return `${path.basename(change.before.path)} ${lines}`;
}

/** Whether a change to the file goes straight to the disk, because no editor can make it. */
export function isStored({ sources }: MeshDocument, { path, binary, bytes }: Source): boolean {
  return !sources.documentOf(path) && (binary || bytes.length > MAX_EDITABLE_BYTES);
}

/** Gives the paths that were written. */
export function store({ scratch }: MeshDocument, { id, asCopy }: { id: string; asCopy: boolean }): string[] {
  if (scratch.prepared?.id !== id) throw outOfDate();
  const { changes } = scratch.prepared;
  scratch.prepared = undefined;
  const targets = changes.map(({ after }) => (asCopy ? unusedCopyName(after.path) : after.path));
  try {
    if (asCopy) replaceFiles(changes.map(({ after }, i) => ({ path: targets[i], bytes: after.toFile() })));
    else storeChanges(changes);
  } catch (error) {
    throw error instanceof WriteFailure ? refused(error.message) : error;
  }
  return targets;
}

function operationOf({ source, view }: MeshDocument, { range, intent }: ChosenEdit): Operation {
  if (intent.kind === 'fix-all' || intent.kind === 'convert') return intent;
  const { extent, ...rest } = intent;
  if (view && extent !== 'file')
    throw refused('A read-only listing can be changed only as a whole, or by its fixes.');
  return { ...rest, scope: scopeOf(extent, spanOf(source, range)) };
}

export function scopeOf(extent: Extent, { start, end }: Span): Scope {
  return extent === 'file' ? { of: extent } : { of: extent, range: { start, end } };
}

function unusedCopyName(file: string): string {
  const { dir, name, ext } = path.parse(file);
  for (let number = 1; ; number++) {
    const candidate = path.join(dir, `${name}-repaired${number > 1 ? `-${number}` : ''}${ext}`);
    if (!existsSync(candidate)) return candidate;
  }
}

/** Editors take seconds over many more edits than this, so neighbouring ones are joined. */
const MAX_EDITS = 1000;

/** A refactoring that reaches several files asks the editor to show it first. */
function workspaceEdit(
  { sources, profile }: MeshDocument,
  changes: readonly FileChange[],
  isRefactoring: boolean,
): WorkspaceEdit {
  const documentChanges = changes.map((change) => {
    const { path } = change.before;
    const textDocument = { uri: sources.uriOf(path), version: sources.documentOf(path)?.version ?? null };
    return { textDocument, edits: textEdits(change) };
  });
  if (isRefactoring && changes.length > 1 && profile.previewsEdits && profile.versionsEdits) {
    const annotationId = 'meshlens';
    const label = `Change ${changes.length} files together`;
    return {
      documentChanges: documentChanges.map(({ textDocument, edits }) => ({
        textDocument,
        edits: edits.map((edit) => ({ ...edit, annotationId })),
      })),
      changeAnnotations: { [annotationId]: { label, needsConfirmation: true } },
    };
  }
  if (profile.versionsEdits) return { documentChanges };
  return {
    changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])),
  };
}

function textEdits(change: FileChange): TextEdit[] {
  const hunks = change.hunks();
  const step = Math.ceil(hunks.length / MAX_EDITS);
  const edits: TextEdit[] = [];
  for (let i = 0; i < hunks.length; i += step) {
    const [first, last] = [hunks[i], hunks[Math.min(i + step, hunks.length) - 1]];
    edits.push({
      range: rangeOf(change.before.span(first.start, last.end)),
      newText: change.after.text(first.newStart, last.newEnd),
    });
  }
  return edits;
}
