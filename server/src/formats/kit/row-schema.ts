/** A row of numbers is described once, and read, found and written by that description. */
import type { ElementTable } from '../../mesh/element-table';
import type { Mesh } from '../../mesh/mesh';
import type { NodeTable } from '../../mesh/node-table';
import type { FieldSpan, Span } from '../../mesh/source';
import type { Entity, Zone } from '../../mesh/zone';
import type { ElementRecord, Layout, NodeRecord, Records } from '../format';
import { isLetter, SPACE } from '../text/ascii';
import { mayStartRun, readLikeRows } from '../text/like-rows';
import { freeIfSound } from '../text/literal';
import type { NumericRows } from '../text/numeric-rows';

/** Starts splitting a file into fields at an offset. `rowsWith` makes one. */
export type Splitter = (mesh: Mesh, offset: number) => NumericRows;

/** `count` is the number of nodes, `group` chooses the block, and `index` repeats the row's place in its list. */
export type Role = 'id' | 'type' | 'count' | 'group' | 'index' | 'other';

export interface Field {
  readonly role: Role;
  /** For "Expected ...". */
  readonly what: string;
  /** In the format's standard columns. */
  readonly width?: number;
}

/** A row is a head of whole numbers, a body of node ids or coordinates, and a tail. */
export interface RowSchema {
  readonly split: Splitter;
  readonly head: readonly Field[];
  readonly tail?: readonly Field[];
  /** The body and tail may run on over further lines. */
  readonly wraps?: boolean;
  /** The body's standard columns. Without an `indent`, the body starts a line of its own. */
  readonly columns?: { readonly width: number; readonly perLine: number; readonly indent?: number };
}

export type BodyField = FieldSpan & { readonly slot: number };

export interface Row {
  readonly schema: RowSchema;
  readonly span: Span;
  readonly head: readonly FieldSpan[];
  readonly body: readonly BodyField[];
  readonly tail: readonly FieldSpan[];
}

/** The head of the row being read. It is reused from row to row. */
export class Head {
  private readonly values: number[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly roles: Role[];

  constructor(
    private readonly rows: NumericRows,
    private readonly schema: RowSchema,
    /** The fields may stand on several lines. */
    private readonly wraps = false,
  ) {
    this.roles = schema.head.map(({ role }) => role);
  }

  /** Tells whether every field is a whole number. The first that is not is reported, and the rest are NaN. */
  read(): boolean {
    const { rows, values, starts, ends } = this;
    const { head } = this.schema;
    let isWhole = true;
    for (let i = 0; i < head.length; i++) {
      if (this.wraps) rows.skipToData();
      values[i] = isWhole ? rows.integer(head[i].what) : NaN;
      starts[i] = rows.scanner.tokenStart;
      ends[i] = rows.scanner.position;
      isWhole &&= !Number.isNaN(values[i]);
    }
    return isWhole;
  }

  value(role: Role): number {
    return this.values[this.roles.indexOf(role)];
  }

  span(role: Role): Span {
    const field = this.roles.indexOf(role);
    return this.rows.scanner.source.span(this.starts[field], this.ends[field]);
  }
}

/** The fast path: adds the rows that differ from the last element only in id, nodes and index, and tells how many. */
export function readRun({ scanner }: NumericRows, { head, tail }: RowSchema, elements: ElementTable): number {
  if (!mayStartRun(elements)) return 0;
  const layout = {
    prefix: head.length,
    hasId: head.at(0)?.role === 'id',
    freeSuffix: tail?.[0].role === 'index',
  };
  return readLikeRows(scanner, elements, layout);
}

/** The same for nodes, after a row without a fault. Whole numbers may follow the coordinates. */
export function readNodeRun(
  { scanner }: NumericRows,
  nodes: NodeTable,
  dimension: number,
  hasId = false,
): number {
  if (!mayStartRun(nodes) || Number.isNaN(nodes.xyz[3 * (nodes.count - 1)])) return 0;
  return readLikeRows(scanner, nodes, { prefix: Number(hasId), hasId, dimension, freeSuffix: true });
}

export function fieldOf({ schema, head, tail }: Row, role: Role): FieldSpan | undefined {
  const inHead = schema.head.findIndex((field) => field.role === role);
  if (inHead >= 0) return head.at(inHead);
  const inTail = schema.tail?.findIndex((field) => field.role === role) ?? -1;
  return inTail >= 0 ? tail.at(inTail) : undefined;
}

/** `Records` for a format that says which schema each record has. */
export abstract class RowRecords implements Records {
  constructor(readonly mesh: Mesh) {}

  /** Undefined for a record without a row of its own. */
  abstract schemaOf(zone: Zone, of: Entity, record: number): RowSchema | undefined;
  abstract dimensionOf(zone: Zone): number;

  element(zone: Zone, element: number): ElementRecord | undefined {
    const row = this.row(zone, 'element', element);
    if (!row) return undefined;
    const namesType = row.schema.head.some(({ role }) => role === 'type');
    const type = namesType ? fieldOf(row, 'type') : zone.elements.blockOf(element).header;
    return { span: row.span, id: fieldOf(row, 'id'), type, fields: row.body };
  }

  node(zone: Zone, node: number): NodeRecord | undefined {
    const row = this.row(zone, 'node', node);
    return row && { span: row.span, id: fieldOf(row, 'id'), coordinates: row.body };
  }

  literal(zone: Zone, table: 'elements' | 'nodes', record: number): Layout | undefined {
    const row = this.row(zone, table === 'nodes' ? 'node' : 'element', record);
    const fields = row ? [...row.head, ...row.body] : [];
    // Numbers that touch at a minus sign become one when it is deleted.
    if (!row || fields.some(({ start }, i) => i > 0 && start === fields[i - 1].end)) return undefined;
    return freeIfSound(this.mesh, zone, table, record);
  }

  /** Rescans a record. An element's second offset, if it has one, is where its body starts. */
  row(zone: Zone, of: Entity, record: number): Row | undefined {
    const schema = this.schemaOf(zone, of, record);
    if (!schema) return undefined;
    const { offsets, secondOffsets, count } = zone.table(of);
    const rows = schema.split(this.mesh, offsets[record]);
    const { scanner } = rows;
    const { source } = scanner;
    if (record + 1 < count && offsets[record + 1] > offsets[record]) scanner.end = offsets[record + 1];
    const take = (most: number, wraps = false) => {
      const fields: BodyField[] = [];
      for (let slot = 0; slot < most; slot++) {
        if (wraps && rows.atRowEnd() && isLetter(rows.skipToData())) break;
        if (rows.atRowEnd() || !scanner.skipToken()) break;
        fields.push({ source, start: scanner.tokenStart, end: scanner.position, slot });
      }
      return fields;
    };
    const head = take(schema.head.length);
    if (secondOffsets) scanner.position = secondOffsets[record];
    const body = take(
      of === 'node' ? this.dimensionOf(zone) : zone.elements.nodeCountOf(record),
      schema.wraps,
    );
    const tail = schema.wraps ? take(schema.tail?.length ?? 0, true) : take(Infinity);
    const last = tail.at(-1) ?? body.at(-1) ?? head.at(-1);
    return (
      last && {
        schema,
        span: source.span(offsets[record], last.end),
        head,
        body: inCells(body, schema),
        tail,
      }
    );
  }
}

/** Readers that go by columns need a body in the standard ones to stay there. A cell leaves one blank before it. */
function inCells(body: BodyField[], { columns }: RowSchema): BodyField[] {
  if (!columns) return body;
  const { width, indent = 0 } = columns;
  const isStandard = ({ source, start, end }: Span) => {
    const column = end - source.lineStart(start) - indent;
    let blank = end - width;
    while (blank < start && source.bytes[blank] === SPACE) blank++;
    return column > 0 && column % width === 0 && blank === start && end - start < width;
  };
  if (!body.every(isStandard)) return body;
  return body.map(({ source, start, end, slot }) => ({
    source,
    start,
    end,
    slot,
    cell: { start: end - width + 1, width: width - 1 },
  }));
}
