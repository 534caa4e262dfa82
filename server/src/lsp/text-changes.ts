import { Buffer } from 'node:buffer';
import type { Position, Range, TextDocumentContentChangeEvent as Change } from 'vscode-languageserver';
import { Source, type Span } from '../mesh/source';
import { spanOf } from './positions';

/** Each splice moves the rest of the file, so more changes than this are made in one pass. */
const MAX_SPLICES = 8;

type RangedChange = Change & { range: Range };

/** An editor's text. A byte-order mark that it left in becomes a blank, so that its columns still hold. */
export function sourceOfText(path: string, text: string): Source {
  return new Source(path, Buffer.from(text.startsWith('\ufeff') ? ` ${text.slice(1)}` : text));
}

/** Gives the same source if `splice` made every change in place, and otherwise a new one. */
export function applyChanges(
  source: Source,
  changes: readonly Change[],
  splice = (span: Span, text: string) => span.source.splice(span.start, span.end, text),
): Source {
  if (changes.length > MAX_SPLICES && changes.every(isRanged) && runBackwards(changes))
    return applyInOnePass(source, changes);
  for (const change of changes) {
    if (isRanged(change)) splice(spanOf(source, change.range), change.text);
    else source = sourceOfText(source.path, change.text);
  }
  return source;
}

function isRanged(change: Change): change is RangedChange {
  return 'range' in change && Boolean(change.range);
}

/** Then no change moves the text of a later one, and all positions hold in the text as it is now. */
function runBackwards(changes: readonly RangedChange[]): boolean {
  const isAtMost = (a: Position, b: Position) => (a.line - b.line || a.character - b.character) <= 0;
  return changes.every(({ range }, i) => i === 0 || isAtMost(range.end, changes[i - 1].range.start));
}

function applyInOnePass(source: Source, changes: readonly RangedChange[]): Source {
  const parts: Uint8Array[] = [];
  const splices = changes
    .toReversed()
    .map(({ range, text }) => ({ ...spanOf(source, range), inserted: Buffer.from(text) }));
  let copied = 0;
  for (const { start, end, inserted } of splices) {
    parts.push(source.bytes.subarray(copied, start), inserted);
    copied = end;
  }
  parts.push(source.bytes.subarray(copied));
  const edited = new Source(source.path, Buffer.concat(parts));
  edited.rows = source.rows?.after(
    splices.map(({ start, end, inserted }) => ({ start, end, growth: inserted.length - (end - start) })),
  );
  return edited;
}
