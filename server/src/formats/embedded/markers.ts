/** The comments that mark an array, told from text that only speaks of them. */
import path from 'node:path';
import { conventions } from '../../elements/conventions';
import { asBuffer } from '../../mesh/encoding';
import type { Source, Span } from '../../mesh/source';
import { textOf } from '../arrays/literal';
import { dialectOf, type Dialect } from '../arrays/tokens';
import { nearestName } from '../kit/report';
import { TypeName } from '../kit/type-name';

export const MARK = 'meshlens:';

/** Each keyword, with the number of words that follow it. */
const WORD_COUNTS = { nodes: 0, elements: 2, permutation: 4, off: 0 };
export type Keyword = keyof typeof WORD_COUNTS;
const KEYWORDS = Object.keys(WORD_COUNTS) as Keyword[];

export interface Marker {
  /** What was meant, if it is misspelt. */
  readonly keyword: Keyword;
  /** From "meshlens:" to its last word. */
  readonly span: Span;
  readonly keywordSpan: Span;
  readonly words: readonly Span[];
  /** Words such as `base=1`. */
  readonly options: readonly Span[];
  readonly dialect: Dialect;
  /** Where its array may start. It ends before the next marker. */
  readonly scope: Span;
}

/** A marker is a short line, with at most a declaration before it. */
const MAX_LINE_BYTES = 400;
/** How far above a marker the block comment around it may start. */
const MAX_COMMENT_BYTES = 4096;
const COMMENT_MARK = /(^\[\/\/\]: *# *\(|#=|#+|\/\/[/!]?|\/\*[*!]?|!+[<>]?|%+|<!--|--|;+|"""|''')[ \t]*$/;
const BLOCK_COMMENTS = { '/*': '*/', '<!--': '-->', '#=': '=#', '%{': '%}', '"""': '"""', "'''": "'''" };
const COMMENT_END = /\*\/|-->|=#|"""|'''|[()#;]|\/\/| -+ /;

export function findMarkers(source: Source): Marker[] {
  const bytes = asBuffer(source.bytes);
  const markers: Marker[] = [];
  for (let at = bytes.indexOf(MARK); at >= 0; at = bytes.indexOf(MARK, at + 1)) {
    const marker = markerAt(source, at);
    if (!marker) continue;
    const previous = markers.at(-1)?.scope;
    if (previous) previous.end = Math.max(previous.start, source.lineStart(at));
    if (marker.keyword === 'off') break;
    markers.push(marker);
  }
  return markers;
}

function markerAt(source: Source, at: number): Marker | undefined {
  const latin1 = (start: number, end: number) =>
    asBuffer(source.bytes).toString('latin1', Math.max(0, start), end);
  const above = latin1(at - MAX_COMMENT_BYTES, at);
  const before = above.slice(Math.max(above.lastIndexOf('\n'), above.lastIndexOf('\r')) + 1);
  const comment = before.length <= MAX_LINE_BYTES ? commentBefore(source.path, before, above) : undefined;
  if (!comment) return undefined;
  const start = at + MARK.length;
  const line = /.*/.exec(latin1(start, start + MAX_LINE_BYTES))?.[0] ?? '';
  // A spreadsheet pads a comment with empty cells.
  const text = line.split(COMMENT_END, 1)[0].replace(/[\s,"]+$/, (end) => (/^\s*$/.test(end) ? end : ''));
  const [keywordSpan, ...rest] = [...text.matchAll(/[^\s=]+(?:\s*=\s*\S*)?/g)].map(({ 0: word, index }) =>
    source.span(start + index, start + index + word.length),
  ) as [Span?, ...Span[]];
  const keyword = keywordSpan && keywordOf(textOf(keywordSpan));
  const words = rest.filter((word) => !textOf(word).includes('='));
  if (!keyword || !isMeant(keyword, textOf(keywordSpan), words.map(textOf))) return undefined;
  const span = source.span(at, (rest.at(-1) ?? keywordSpan).end);
  const closer = Object.entries(BLOCK_COMMENTS).find(([opener]) => comment.mark.startsWith(opener))?.[1];
  const closedAt = closer ? latin1(span.end, span.end + MAX_COMMENT_BYTES).indexOf(closer) : -1;
  const commentEnd = closer && closedAt >= 0 ? span.end + closedAt + closer.length : source.lineEnd(at);
  // After an opening bracket, the marker belongs to the array that it is in.
  const isInside = /[[{(][\s&]*$/.test(comment.code) && comment.code.includes('=');
  return {
    keyword,
    span,
    keywordSpan,
    words,
    options: rest.filter((word) => !words.includes(word)),
    dialect: dialectOf(source.path, comment.mark),
    scope: source.span(isInside ? at - before.length : commentEnd, source.bytes.length),
  };
}

/** The mark that opens the comment which the marker starts, and the code before it on its line. */
function commentBefore(
  file: string,
  before: string,
  above: string,
): { mark: string; code: string } | undefined {
  const isTable = /^\.[ct]sv$/i.test(path.extname(file));
  const mark = COMMENT_MARK.exec(isTable ? before.replace(/^"/, '') : before);
  if (mark) {
    const code = mark.input.slice(0, mark.index);
    // In a string, in inline code or in another comment, it is only quoted.
    const unquoted = code.replace(/"[^"]*"|'[^']*'|`[^`]*`/g, '');
    const isCode =
      !/["'`#%!]|\/\/|\/\*|^\s*[*>]/.test(unquoted) && /(?:^|[=,;:&()[\]{}]|=.*)\s*$/.test(unquoted);
    return isCode ? { mark: mark[1], code } : undefined;
  }
  if (/^[c*][ \t]+$/i.test(before) && /^\.(f|for|ftn|f77|inc)$/i.test(path.extname(file)))
    return { mark: 'c', code: '' };
  if (!/^[\s*]*$/.test(before)) return undefined;
  const opener = Object.entries(BLOCK_COMMENTS).find(([open, close]) =>
    open === close ? false : above.lastIndexOf(open) > above.lastIndexOf(close) && startsLine(above, open),
  );
  return opener || isTable ? { mark: opener?.[0] ?? '#', code: '' } : undefined;
}

function startsLine(text: string, mark: string): boolean {
  const at = text.lastIndexOf(mark);
  // A row of "#=====" is a rule, not Julia's block comment.
  return /(?:^|[\r\n])[ \t]*$/.test(text.slice(Math.max(0, at - 80), at)) && text[at + mark.length] !== '=';
}

function keywordOf(word: string): Keyword | undefined {
  const exact = KEYWORDS.find((keyword) => keyword === word.toLowerCase());
  return (
    exact ??
    (/^[a-z]+$/i.test(word) ? (nearestName(word, KEYWORDS.slice(0, -1)) as Keyword | undefined) : undefined)
  );
}

/** A faulty marker is reported, but a sentence or a pattern such as "elements CONVENTION TYPE" is none. */
function isMeant(keyword: Keyword, written: string, words: readonly string[]): boolean {
  if (words.length === 0) return keyword === written.toLowerCase() || WORD_COUNTS[keyword] === 0;
  if (WORD_COUNTS[keyword] === 0 || words.some((word) => /^(?:TYPE|TO)$|[<>[\]{}$\u2026]|\.\.\./.test(word)))
    return false;
  const ids = conventions.map(({ id }) => id);
  const isType = (word = '') =>
    /\d/.test(word) || conventions.some((other) => new TypeName(other, word, 2).forms.length > 0);
  if (words.length > WORD_COUNTS[keyword]) return ids.includes(words[0].toLowerCase()) && isType(words[1]);
  return nearestName(words[0], ids) !== undefined || words.slice(0, 2).some(isType);
}
