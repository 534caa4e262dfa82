/** The frame of $Nodes and $Elements in version 4: a line of totals, then blocks that each have a header. */
import { setShifted } from '../../mesh/columns';
import { IdIndex } from '../../mesh/id-index';
import type { DeclaredCount } from '../../mesh/mesh';
import type { TextEdit } from '../../mesh/problem';
import type { RecordTable } from '../../mesh/record-table';
import type { Source, Span } from '../../mesh/source';
import { counted } from '../../mesh/wording';
import type { Entity } from '../../mesh/zone';
import type { CountedList } from '../kit/counted-list';
import { dropRecords } from '../kit/repeated-rows';
import { syntax, wrongCount, type Declared } from '../kit/report';
import { mayStartRun, readLikeRows, ROWS_PER_ATTEMPT } from '../text/like-rows';
import { readPlainRows, type RowPattern, type RowSink } from '../text/plain-rows';
import { spanOf, type NumericRows } from '../text/numeric-rows';
import { END, Scanner, SPACE } from '../text/scanner';
import { isDimension, parameterCount } from './dialect';
import { kindOf, UNKNOWN_KIND, type GmshKind } from './kinds';
import type { BlockHeader, Frame, Section } from './part';
import { atRow, loseNodes, readTaggedNode, reportUnknownType } from './text-lists';

/** What follows the number of blocks. Version 4.0 has only the first. */
const TOTALS = ['count', 'lowest-id', 'highest-id'] as const;

interface BlockReader {
  readonly noun: Entity;
  /** Reads the rows after a header, and gives their number. */
  read(header: BlockHeader, blocksLeft: number): number;
}

/** The header on this line, if it is four whole numbers that could be one. The scanner stays where it is. */
function peekHeader(rows: NumericRows, { dialect }: Section): BlockHeader | undefined {
  const { scanner } = rows;
  const start = scanner.position;
  const numbers = integersOnLine(rows, 4);
  scanner.position = start;
  if (!numbers) return undefined;
  const [first, second, code, count] = numbers;
  const [dimension, entity] =
    dialect.version === 4 ? [second.value, first.value] : [first.value, second.value];
  if (!isDimension(dimension) || count.value < 0) return undefined;
  return { span: spanOf([first.span, count.span]), dimension, entity, code, count };
}

function readBlocks(rows: NumericRows, section: Section, table: RecordTable, reader: BlockReader): boolean {
  const { scanner } = rows;
  const { noun } = reader;
  const totals = readTotals(rows, section, noun);
  const first = table.count;
  const { zone } = section;
  const lists: CountedList[] = [];
  const declare = ({ span }: Declared, states: DeclaredCount['states'], from: number) =>
    section.counts.push({ span, zone, of: noun, states, records: { first: from, end: table.count } });
  const placed: Frame['blocks'][number][] = [];
  let blocks = 0;
  let total = 0;
  let intact = true;
  let lastIsShort = false;
  while (atRow(rows)) {
    const header = peekHeader(rows, section);
    if (!header && intact) {
      const line = spanOf(rows.tokens(8).concat(scanner.source.span(scanner.position, scanner.position)));
      const [entity, code] = [
        section.dialect.version === 4 ? 'tag and dimension' : 'dimension and tag',
        noun === 'node' ? 'a parametric flag' : 'an element type',
      ];
      rows.syntax(
        line,
        `Expected a block header: an entity's ${entity}, ${code} and the number of ${noun}s.`,
      );
    }
    scanner.nextLine();
    intact &&= header !== undefined;
    if (!header) continue;
    const [start, firstOfBlock] = [scanner.position, table.count];
    const found = reader.read(header, (totals?.[0].value ?? Infinity) - ++blocks);
    declare(header.count, 'count', firstOfBlock);
    placed.push({ header, first: firstOfBlock, end: table.count });
    // A node of version 4.1 takes two lines apart, so no slip repeats a whole one.
    const mayBePasted = noun === 'element' || section.dialect.version === 4;
    const list = {
      header: 'The block',
      noun,
      declared: header.count,
      found,
      zone,
      start,
      end: scanner.position,
    };
    if (found !== header.count.value)
      lists.push({ ...list, table: mayBePasted || found < header.count.value ? `${noun}s` : undefined });
    lastIsShort = found < header.count.value;
    total += found;
  }
  if (!intact && noun === 'node') section.zone.nodesElsewhere = 'a block of nodes could not be read';
  if (!totals || !intact) return !scanner.atEnd;
  const [blockCount, totalCount] = totals;
  if (scanner.atEnd && (blocks < blockCount.value || lastIsShort)) return false;

  const place = { name: section.name, of: noun, start: section.span.start, end: scanner.position };
  section.frames.push({ ...place, count: totalCount, blocks: placed, blockCount, greatestTag: totals.at(3) });
  totals.slice(1).forEach((declared, i) => declare(declared, TOTALS[i], first));

  // A row that was added or deleted upsets several numbers, and is one fault with one fix.
  const range = tagRangeEdits(totals.slice(2), table, first);
  const isComplete = total === totalCount.value;
  const alsoEdit = isComplete ? range : [{ span: totalCount.span, text: String(total) }, ...range];
  for (const list of lists) section.lists.push({ ...list, isComplete, alsoEdit });
  const whole = { header: section.name, zone, start: 0, end: 0, isComplete };
  if (blocks !== blockCount.value)
    section.lists.push({ ...whole, noun: 'block', declared: blockCount, found: blocks, alsoEdit });
  else if (lists.length > 0) return true;
  else if (!isComplete)
    rows.mesh.report(wrongCount(section.name, totalCount, total, noun, { alsoEdit: range }));
  else if (range.length > 0) {
    rows.mesh.report({
      rule: 'declared-count',
      severity: 'warning',
      span: range[0].span,
      message: `${section.name} declares tags from ${totals[2].value} to ${totals[3].value}, but has tag ${range[0].text}.`,
      fix: { title: 'Correct the range of tags', edits: range },
    });
  }
  return true;
}

function readTotals(rows: NumericRows, section: Section, noun: string): Declared[] | undefined {
  const { scanner } = rows;
  const hasRange = section.dialect.version === 4.1;
  const hasLine = atRow(rows);
  if (scanner.atEnd) return undefined;
  const start = scanner.position;
  let totals = hasLine ? integersOnLine(rows, hasRange ? 4 : 2) : undefined;
  if (hasLine && !totals) {
    // Gmsh writes the largest `size_t` as the least tag of a section that holds nothing.
    scanner.position = start;
    const leading = [nextInteger(rows), nextInteger(rows)];
    if (leading[1].value === 0) totals = leading;
  }
  if (hasLine) scanner.nextLine();
  if (totals?.every(({ value }) => value >= 0)) return totals;
  const range = hasRange ? ', and the least and greatest tag' : '';
  rows.syntax(section.span, `${section.name} must begin with the number of blocks and of ${noun}s${range}.`);
  return undefined;
}

/** Only a range that is too narrow does harm: Gmsh sizes an array by it. */
function tagRangeEdits(range: readonly Declared[], table: RecordTable, first: number): TextEdit[] {
  if (range.length === 0 || table.count === first) return [];
  const { lowest, highest } =
    first === 0 ? table.index : new IdIndex(table.ids.subarray(first), table.count - first);
  return [Math.min(range[0].value, lowest), Math.max(range[1].value, highest)].flatMap((tag, i) =>
    tag === range[i].value ? [] : { span: range[i].span, text: String(tag) },
  );
}

function integersOnLine(rows: NumericRows, count: number): Declared[] | undefined {
  const numbers = Array.from({ length: count }, () => nextInteger(rows));
  return rows.atRowEnd() && numbers.every(({ value }) => !Number.isNaN(value)) ? numbers : undefined;
}

function nextInteger({ scanner }: NumericRows): Declared {
  return { value: scanner.integer(), span: scanner.tokenSpan };
}

export function readNodeBlocks(rows: NumericRows, section: Section): boolean {
  const { nodes } = section.zone;
  return readBlocks(rows, section, nodes, {
    noun: 'node',
    read(header, blocksLeft) {
      const parameters = header.code.value === 0 ? 0 : parameterCount(section.dialect, header.dimension);
      nodes.reserve(rows.roomFor(header.count.value));
      return section.dialect.version === 4
        ? readTaggedRows(rows, section, header.count.value, parameters, blocksLeft)
        : readTagsThenPositions(rows, section, header, parameters);
    },
  });
}

function atHeader(rows: NumericRows, section: Section): boolean {
  const flag = peekHeader(rows, section)?.code.value;
  return flag === 0 || flag === 1;
}

/** Version 4.0. A node at whole coordinates can look like a header, so the count is trusted as far as it goes. */
function readTaggedRows(
  rows: NumericRows,
  section: Section,
  declared: number,
  parameters: number,
  blocksLeft: number,
): number {
  let found = 0;
  for (; atRow(rows); found++) {
    if (found >= declared && blocksLeft !== 0 && atHeader(rows, section)) break;
    readTaggedNode(rows, section, parameters, parameters);
    rows.scanner.nextLine();
  }
  return found;
}

const TAG: RowPattern = { fields: [{ holds: 'id', endsLine: true }], width: 0 };
const POSITION: RowPattern = {
  fields: [0, 1, 2].map((slot) => ({ holds: 'value', slot, endsLine: slot === 2 })),
  width: 3,
  areReals: true,
};

/** Reads the plain rows that come next, and tells how many. */
function readRun({ scanner }: NumericRows, pattern: RowPattern, most: number, accept: RowSink): number {
  scanner.skipWhiteSpace();
  const { source, position: start, end } = scanner;
  const { count, next } = readPlainRows({ source, start, end }, pattern, most, accept);
  scanner.position = next;
  return count;
}

/** Version 4.1. Tags stand alone on their lines, which tells them from positions whatever the count says. */
function readTagsThenPositions(
  rows: NumericRows,
  section: Section,
  header: BlockHeader,
  parameters: number,
): number {
  const { scanner, xyz } = rows;
  const { nodes } = section.zone;
  const first = nodes.count;
  const unreadable = new Set<number>();
  let tags = 0;
  for (; atRow(rows); tags++) {
    const offset = scanner.position;
    const id = scanner.integer();
    const isAlone = scanner.atLineEnd();
    scanner.position = offset;
    // A first position that has only one coordinate so far looks like a further tag.
    if (!isAlone || (tags === header.count.value && endsAfter(rows, tags, () => atHeader(rows, section))))
      break;
    if (Number.isNaN(id)) {
      rows.integer('a node tag');
      unreadable.add(tags);
      loseNodes(section);
    } else nodes.add(id, NaN, NaN, NaN, scanner.source, offset);
    scanner.nextLine();
    if (unreadable.size > 0 || !mayStartRun(nodes)) continue;
    tags += readRun(rows, TAG, header.count.value - tags - 1, (batch, expected) => {
      nodes.addLike(batch, expected);
      nodes.xyz.fill(NaN, 3 * (nodes.count - batch.count), 3 * nodes.count);
    });
  }

  const positionsStart = scanner.position;
  let node = first;
  let positions = 0;
  for (; atRow(rows); positions++) {
    const offset = scanner.position;
    if (positions >= tags ? atHeader(rows, section) : parameters !== 1 && holdsHeader(rows, section)) break;
    rows.coordinates(3, parameters);
    if (positions < tags && !(unreadable.size > 0 && unreadable.has(positions))) {
      nodes.setSecondOffset(node, offset);
      nodes.move(node++, xyz[0], xyz[1], xyz[2]);
    }
    scanner.nextLine();
    if (unreadable.size > 0 || parameters > 0 || positions % ROWS_PER_ATTEMPT !== ROWS_PER_ATTEMPT - 1)
      continue;
    positions += readRun(rows, POSITION, tags - positions - 1, ({ count, shift, starts, values }) => {
      if (nodes.secondOffsets) setShifted(nodes.secondOffsets, node, starts, count, shift);
      nodes.xyz.set(values, 3 * node);
      node += count;
    });
  }
  if (positions === tags) return tags;
  for (; node < nodes.count; node++) nodes.setSecondOffset(node, scanner.position);
  if (scanner.atEnd) return positions;
  // Nothing says which position belongs to which tag.
  nodes.xyz.fill(NaN, 3 * first, 3 * nodes.count);
  if (positions > tags) loseNodes(section);
  const rowCount = counted(positions, 'row of coordinates', 'rows of coordinates');
  const isOneTooMany = Math.min(tags, positions) === header.count.value && Math.abs(tags - positions) === 1;
  const [from, to] =
    tags > positions ? [header.span.end, positionsStart] : [positionsStart, scanner.position];
  const pasted = isOneTooMany ? onlyRepeatedLine(scanner.source, from, to) : undefined;
  const fix = pasted && { title: 'Delete the repeated row', edits: [{ span: pasted, text: '' }] };
  rows.mesh.report(
    syntax(header.span, `The block has ${counted(tags, 'node tag')}, but ${rowCount}.`, { fix }),
  );
  const copy = pasted && tags > positions ? nodes.recordBefore(scanner.source, pasted.end) : -1;
  if (copy > first) dropRecords(nodes, [copy], false);
  return header.count.value;
}

/** The one line between two offsets that repeats the line before it, from the end of that one. */
function onlyRepeatedLine(source: Source, from: number, to: number): Span | undefined {
  const scanner = new Scanner(source, from);
  const repeats: Span[] = [];
  for (let previous = ''; scanner.skipWhiteSpace() !== END && scanner.position < to;) {
    const previousEnd = source.lineEnd(scanner.tokenStart);
    const line = scanner.restOfLine();
    if (line === previous) repeats.push(source.span(previousEnd, source.lineEnd(scanner.position)));
    previous = line;
  }
  return repeats.length === 1 ? repeats[0] : undefined;
}

/** Whether the section ends, or a block begins, exactly this many lines from here. The scanner stays where it is. */
function endsAfter(
  rows: NumericRows,
  lines: number,
  atBlock: () => boolean,
  passed?: (bytes: number) => void,
) {
  const { scanner } = rows;
  const start = scanner.position;
  let left = lines;
  for (; left > 0 && atRow(rows); left--) scanner.nextLine();
  const ends = atRow(rows) ? atBlock() : left === 0 || scanner.atEnd;
  passed?.(scanner.position - start);
  scanner.position = start;
  return ends;
}

/** As `atHeader`, but quick to turn down a row of coordinates: a header begins with a lone digit. */
function holdsHeader(rows: NumericRows, section: Section): boolean {
  const { bytes, position } = rows.scanner;
  return bytes[position + 1] <= SPACE && atHeader(rows, section);
}

/** How many times over the file may be scanned to tell headers from rows. */
const LOOK_AHEAD_PASSES = 8;

export function readElementBlocks(rows: NumericRows, section: Section): boolean {
  return readBlocks(rows, section, section.zone.elements, new ElementBlocks(rows, section));
}

/** A header looks like the row of a triangle, so a block with a wrong count needs care to find its end. */
class ElementBlocks {
  readonly noun = 'element';
  private lookAhead: number;

  constructor(
    private readonly rows: NumericRows,
    private readonly section: Section,
  ) {
    this.lookAhead = LOOK_AHEAD_PASSES * rows.scanner.end;
  }

  read(header: BlockHeader, blocksLeft: number): number {
    const { rows, section } = this;
    const { scanner } = rows;
    const { elements } = section.zone;
    const kind = kindOf(header.code.value) ?? UNKNOWN_KIND;
    const block = section.entities.block(header.dimension, header.entity, header.span);
    const declared = header.count.value;
    const tagFirst = section.dialect.version === 4;
    const first = elements.count;
    rows.reserve(elements, declared, kind.nodeCount);
    let countHolds: boolean | undefined;
    let found = 0;
    for (; atRow(rows); found++, scanner.nextLine()) {
      const offset = scanner.position;
      if (found >= declared && this.beginsBlock(kind, found === declared && blocksLeft > 0)) break;
      const id = rows.integer('an element tag');
      if (!Number.isNaN(id) && rows.pushNodes(elements)) {
        const dimension = tagFirst ? elements.nodes[elements.starts[elements.count]] : id;
        if (
          elements.pendingCount === 3 &&
          dimension <= 3 &&
          found < declared &&
          blocksLeft > 0 &&
          !countHolds
        ) {
          const end = scanner.position;
          scanner.position = offset;
          if (
            this.knownHeader() &&
            !(countHolds ??= this.endsAfter(declared - found)) &&
            this.beginsBlock(kind, false)
          ) {
            elements.dropPending();
            break;
          }
          scanner.position = end;
        }
        elements.add(id, kind, block, scanner.source, offset);
        const left = declared - found - 1;
        if (!mayStartRun(elements) || left <= 0) continue;
        if (kind.nodeCount !== 3 || blocksLeft === 0 || (countHolds ??= this.endsAfter(left)))
          found += readLikeRows(scanner, elements, { prefix: 1, hasId: true }, left);
      }
    }
    if (kind === UNKNOWN_KIND) {
      const nodeCount = elements.count > first ? elements.nodeCountOf(first) : 0;
      reportUnknownType(rows.mesh, header.code.span, nodeCount, header.dimension);
    }
    return found;
  }

  /** Whether this line is a header rather than another row of `kind`. It `isDue` if the counts say so. */
  private beginsBlock(kind: GmshKind, isDue: boolean): boolean {
    const header = peekHeader(this.rows, this.section);
    if (!header) return false;
    if (!this.knownHeader()) return kind.nodeCount !== 3 || (isDue && this.endsAfter(header.count.value + 1));
    return isDue || this.endsAfter(header.count.value + 1);
  }

  private knownHeader(): boolean {
    const header = peekHeader(this.rows, this.section);
    return header !== undefined && kindOf(header.code.value)?.dimension === header.dimension;
  }

  private endsAfter(lines: number): boolean {
    if (this.lookAhead < 0) return true;
    return endsAfter(
      this.rows,
      lines,
      () => this.knownHeader(),
      (bytes) => (this.lookAhead -= bytes),
    );
  }
}
