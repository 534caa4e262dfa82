/** The sections of versions 1 and 2, and $PhysicalNames: a count, then one record a line. */
import type { Mesh } from '../../mesh/mesh';
import type { Span } from '../../mesh/source';
import type { Entity } from '../../mesh/zone';
import { readList } from '../kit/counted-list';
import { unknownType, wrongCount } from '../kit/report';
import { DOLLAR } from '../text/ascii';
import { readNodeRun } from '../kit/row-schema';
import { mayStartRun, readLikeRows } from '../text/like-rows';
import type { NumericRows } from '../text/numeric-rows';
import { END } from '../text/scanner';
import { RowBlocks } from './entities';
import { countsItsNodes, kindOf, typeFitting, UNKNOWN_KIND } from './kinds';
import { hasParameters, type Section } from './part';

/** Tells whether the section has another line of data, and moves to its first token. */
export function atRow({ scanner }: NumericRows): boolean {
  const next = scanner.skipWhiteSpace();
  return next !== DOLLAR && next !== END;
}

/**
 * Like the other readers of text sections, it tells whether the section holds all that it declares. `readRows` reads
 * one row or more, and gives their number.
 */
export function readSection(
  rows: NumericRows,
  section: Section,
  noun: 'name' | Entity,
  readRows: () => number,
): boolean {
  const { scanner } = rows;
  if (scanner.skipWhiteSpace() === END) return false;
  const start = scanner.position;
  const lineTokens = atRow(rows) ? rows.tokens(2).length : 0;
  scanner.position = start;
  const declared = lineTokens === 1 ? rows.count(`the number of ${noun}s`) : undefined;
  if (lineTokens !== 1) rows.syntax(section.span, `${section.name} must begin with the number of ${noun}s.`);
  const { zone, name: header } = section;
  if (noun === 'element') rows.reserve(zone.elements, declared?.value);
  const table = noun === 'name' ? undefined : (`${noun}s` as const);
  const first = table ? zone[table].count : 0;
  const readLines = () => {
    const count = readRows();
    scanner.nextLine();
    return count;
  };
  const list = readList(rows, { header, noun, declared, zone, table }, () => atRow(rows), readLines);
  if (!declared) return true;
  if (scanner.atEnd && list.found < declared.value) return false;
  section.lists.push(list);
  section.frames.push({
    name: header,
    of: noun,
    start: section.span.start,
    end: list.end,
    count: declared,
    blocks: [],
  });
  if (noun !== 'name')
    section.counts.push({
      span: declared.span,
      zone,
      of: noun,
      states: 'count',
      records: { first, end: zone.table(noun).count },
    });
  return true;
}

export function readNodeList(rows: NumericRows, section: Section): boolean {
  // The entity's dimension and tag, then up to two parameters.
  const [fewest, most] = hasParameters(section) ? [2, 4] : [0, 0];
  return readSection(rows, section, 'node', () => {
    const { count } = section.zone.nodes;
    readTaggedNode(rows, section, fewest, most);
    return most === 0 && section.zone.nodes.count > count
      ? 1 + readNodeRun(rows, section.zone.nodes, 3, true)
      : 1;
  });
}

export function readTaggedNode(rows: NumericRows, section: Section, fewest: number, most: number): void {
  const { scanner, xyz } = rows;
  const offset = scanner.position;
  const id = rows.integer('a node tag');
  if (Number.isNaN(id)) return loseNodes(section);
  rows.coordinates(3, fewest, most);
  section.zone.nodes.add(id, xyz[0], xyz[1], xyz[2], scanner.source, offset);
}

export function loseNodes({ zone }: Pick<Section, 'zone'>): void {
  zone.nodesElsewhere = 'some node tags could not be read';
}

export function readElementList(rows: NumericRows, section: Section): boolean {
  const { scanner } = rows;
  const { elements } = section.zone;
  const isVersion1 = section.dialect.version === 1;
  const blocks = new RowBlocks(section);
  const readRow = () => {
    const offset = scanner.position;
    const id = rows.integer('an element number');
    const code = Number.isNaN(id) ? NaN : rows.integer('an element type');
    if (Number.isNaN(code)) return 1;
    const kind = kindOf(code) ?? UNKNOWN_KIND;
    const typeSpan = kind === UNKNOWN_KIND ? scanner.tokenSpan : undefined;
    const tagCount = isVersion1 ? 2 : scanner.integer();
    if (!(tagCount >= 0)) {
      rows.expected('the number of tags');
      return 1;
    }
    let group = 0;
    let entity = 0;
    for (let i = 0; i < tagCount; i++) {
      const tag = rows.integer('a tag');
      if (Number.isNaN(tag)) return 1;
      if (i === 0) group = tag;
      else if (i === 1) entity = tag;
    }
    const declared = isVersion1 || countsItsNodes(kind) ? rows.count('the number of nodes') : null;
    if (declared === undefined || !rows.pushNodes(elements)) return 1;
    const nodeCount = elements.pendingCount;
    if (typeSpan) reportUnknownType(rows.mesh, typeSpan, nodeCount);
    // A row that does not fit its type either is reported for that.
    if (declared && declared.value !== nodeCount && nodeCount === (kind.nodeCount ?? nodeCount))
      rows.mesh.report(wrongCount(`Element ${id}`, declared, nodeCount, 'node'));
    elements.add(id, kind, blocks.of(id, kind.dimension, entity, group), scanner.source, offset);
    if (!mayStartRun(elements) || (declared && declared.value !== nodeCount)) return 1;
    return 1 + readLikeRows(scanner, elements, { prefix: 3 + tagCount, hasId: true });
  };
  return readSection(rows, section, 'element', readRow);
}

export function reportUnknownType(mesh: Mesh, span: Span, nodeCount: number, dimension?: number): void {
  const fitting = typeFitting(nodeCount, ({ shape }) => shape.dimension === (dimension ?? shape.dimension));
  const fix = fitting && {
    title: `Change the type to ${kindOf(Number(fitting.text))?.name ?? fitting.text}`,
    edits: [{ span, text: fitting.text }],
    unsafe: 'the type is guessed from the number of nodes',
  };
  mesh.report(unknownType(span, 'Gmsh', undefined, { fix }));
}
