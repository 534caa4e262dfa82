import type { Side } from '../../elements/element-type';
import type { Permutation } from '../../elements/permutation';
import type { InsertElements, InsertNodes, Point, SetRows } from '../../mesh/changes';
import { Refusal, type EditList } from '../../mesh/edit-list';
import { OMITTED } from '../../mesh/element-kind';
import type { Mesh } from '../../mesh/mesh';
import type { FieldSpan, Span } from '../../mesh/source';
import type { Entity, SideReference, Zone } from '../../mesh/zone';
import type { ElementRecord, MeshWriter, NodeField, NodeRecord, Records } from '../format';
import { deleteLines, insertLines, removeFields, replaceField, replaceFields, roomIn } from './field-edits';
import { LikeRowWriter } from './like-row-writer';
import { realText, RowTemplate } from './row-template';

/**
 * Rewrites just the numbers that change, and keeps them in their columns. It adds and deletes records that have their
 * lines to themselves, and lays a new one out like its neighbour. A format overrides what it does otherwise.
 */
export class TextWriter implements MeshWriter {
  private readonly likeRows: LikeRowWriter;

  constructor(
    protected readonly records: Records,
    protected readonly edits: EditList,
  ) {
    this.likeRows = new LikeRowWriter(edits);
  }

  setNodes(zone: Zone, element: number, nodes: readonly number[], permutation?: Permutation): void {
    const { elements } = zone;
    if (this.likeRows.write(elements, element, nodes)) return;
    const record = this.elementRecord(zone, element);
    this.likeRows.learn(elements, element, record);
    const oldCount = elements.nodeCountOf(element);
    if (nodes.length !== oldCount) this.resizeRow(zone, element, record, nodes);
    const fields = nodes.length < oldCount ? record.fields.slice(0, nodes.length) : record.fields;
    const { source } = record.span;
    const first = elements.starts[element];
    const idOffset = elements.blockOf(element).nodeIdOffset ?? 0;
    for (let slot = 0; slot < Math.min(nodes.length, oldCount); slot++) {
      if (nodes[slot] !== elements.nodes[first + slot] && !fieldOf(fields, slot))
        throw new Refusal(`element ${elements.label(element)} has no field for a node that must move`);
    }
    const texts = fields.map(({ slot }) => {
      if (nodes[slot] === elements.nodes[first + slot]) return undefined;
      const plain = nodeText(nodes[slot], idOffset);
      const origin = permutation && fieldOf(fields, permutation[slot]);
      // A number that moves keeps its spelling: leading zeros, or a blank for an omitted node.
      return origin && origin.end - origin.start !== plain.length
        ? source.text(origin.start, origin.end)
        : plain;
    });
    replaceFields(this.edits, source, fields, texts);
  }

  setSide(_zone: Zone, { span, spell, owner }: SideReference, side: Side): void {
    if (!span) throw new Refusal(`${owner} cannot be rewritten`);
    this.edits.replace(span.source, span.start, span.end, spell?.(side) ?? String(side.number));
  }

  /** Where a header names the type, only if all the rows under it change alike. */
  retype({ zone, elements: rows, nodesOf, retypeOf }: Required<SetRows>): void {
    const { elements } = zone;
    const headers = new Map<string, number>();
    for (const element of rows) {
      const { type, span } = this.elementRecord(zone, element);
      this.setNodes(zone, element, nodesOf(element));
      if (!type) continue;
      const key = `${type.start} ${type.source.path}`;
      const isInRow = type.source === span.source && type.start >= span.start && type.end <= span.end;
      if (isInRow || !headers.has(key)) replaceField(this.edits, type, retypeOf(element).text);
      if (!isInRow) headers.set(key, element);
    }
    if (headers.size === 0) return;
    const retyped = new Set(rows);
    const blocks = new Set([...headers.values()].map((element) => elements.blockOf(element)));
    for (let element = 0; element < elements.count; element++) {
      if (retyped.has(element) || !blocks.has(elements.blockOf(element))) continue;
      const { type } = this.elementRecord(zone, element);
      if (type && headers.has(`${type.start} ${type.source.path}`))
        throw new Refusal(
          `element ${elements.label(element)} is under the same header, and would change too`,
        );
    }
  }

  setId(zone: Zone, of: Entity, record: number, id: number): void {
    const field = (of === 'node' ? this.nodeRecord(zone, record) : this.elementRecord(zone, record)).id;
    if (!field) throw new Refusal(`${of} ${zone.table(of).ids[record]} has no id of its own`);
    // What an include adds to the id as written stays.
    const written = Number(field.source.text(field.start, field.end));
    const offset = Number.isInteger(written) ? zone.table(of).ids[record] - written : 0;
    replaceField(this.edits, field, String(id - offset));
  }

  moveNode(zone: Zone, node: number, position: Point): void {
    const { coordinates } = this.nodeRecord(zone, node);
    const old = zone.nodes.position(node);
    position.forEach((value, axis) => {
      if (value === old[axis]) return;
      const field = coordinates.at(axis);
      if (!field) throw new Refusal(`node ${zone.nodes.ids[node]} has no field for its ${'xyz'[axis]}`);
      replaceField(this.edits, field, this.coordinateText(value, roomIn(field)));
    });
  }

  insertNodes(nodes: InsertNodes): void {
    const last = nodes.zone.nodes.count - 1;
    const { source, end } = this.nodeSpan(nodes.zone, last);
    insertLines(this.edits, source, end, this.nodeLines(nodes, last));
  }

  insertElements({ zone, after, rows }: InsertElements): void {
    const { span, id, fields } = this.elementRecord(zone, after);
    const idOffset = zone.elements.blockOf(after).nodeIdOffset ?? 0;
    const template = new RowTemplate(span.source, id ? [id, ...fields] : fields);
    const lines = rows.map((row) =>
      template.row([
        ...(id ? [String(row.id)] : []),
        ...fields.map(({ slot }) => nodeText(row.nodes[slot], idOffset)),
      ]),
    );
    insertLines(this.edits, span.source, span.end, lines);
  }

  deleteRecords(zone: Zone, of: Entity, records: readonly number[]): void {
    const table = zone.table(of);
    for (const record of records) {
      const span = of === 'node' ? this.nodeSpan(zone, record) : this.elementRecord(zone, record).span;
      const { source } = span;
      const [first, last] = [source.lineStart(span.start), source.lineEnd(span.end)];
      const sharesLine = [record - 1, record + 1].some(
        (other) =>
          other >= 0 &&
          other < table.count &&
          table.sourceOf(other) === source &&
          table.offsets[other] >= first &&
          table.offsets[other] <= last,
      );
      if (sharesLine) throw new Refusal(`${of} ${table.ids[record]} shares its line with another`);
      deleteLines(this.edits, span);
    }
  }

  removeReferences({ references }: Mesh, removed: readonly number[]): void {
    const byLine = new Map<string, FieldSpan[]>();
    for (const reference of removed) {
      const field = references.fieldOf(reference);
      const key = `${field.source.lineStart(field.start)} ${field.source.path}`;
      if (references.referrerOf(reference).removal === 'line') deleteLines(this.edits, field);
      else if (!byLine.get(key)?.push(field)) byLine.set(key, [field]);
    }
    for (const fields of byLine.values())
      removeFields(
        this.edits,
        fields.sort((a, b) => a.start - b.start),
      );
  }

  /** The new nodes' records, laid out like that of an old node. */
  protected nodeLines({ zone, ids, xyz }: InsertNodes, like: number, tail?: string): string[] {
    const { id, coordinates } = this.nodeRecord(zone, like);
    const template = new RowTemplate(coordinates[0].source, id ? [id, ...coordinates] : coordinates);
    const isFlat = Array.from(ids).every((_, i) => xyz[3 * i + 2] === 0);
    const axes = [0, 1, 2].slice(0, isFlat ? Math.max(2, coordinates.length) : 3);
    return Array.from(ids, (nodeId, i) => {
      const texts = axes.map((axis) =>
        this.coordinateText(xyz[3 * i + axis], template.room(axis + (id ? 1 : 0))),
      );
      return template.row(id ? [String(nodeId), ...texts] : texts, tail);
    });
  }

  protected coordinateText(value: number, room: number): string {
    return realText(value, Math.min(room, this.records.longestCoordinate ?? Infinity));
  }

  /** Adds fields after the row's last, or takes its last ones away. */
  protected resizeRow(zone: Zone, element: number, record: ElementRecord, nodes: readonly number[]): void {
    const { fields, id, span } = record;
    const { source } = span;
    if (fields.length !== zone.elements.nodeCountOf(element) || fields.length === 0)
      throw new Refusal(`the row of element ${zone.elements.label(element)} cannot be given other fields`);
    const endOf = ({ end, cell }: NodeField) =>
      cell ? Math.min(cell.start + cell.width, source.lineEnd(cell.start)) : end;
    const end = endOf(fields[fields.length - 1]);
    if (nodes.length < fields.length)
      return this.edits.replace(source, endOf(fields[nodes.length - 1]), end, '');
    const template = new RowTemplate(source, id && id.start < fields[0].start ? [id, ...fields] : fields);
    const idOffset = zone.elements.blockOf(element).nodeIdOffset ?? 0;
    const added = nodes
      .slice(fields.length)
      .map((node) => template.value(Infinity, nodeText(node, idOffset)));
    this.edits.replace(source, end, end, added.join(''));
  }

  protected elementRecord(zone: Zone, element: number): ElementRecord {
    const record = this.records.element(zone, element);
    if (!record) throw new Refusal(`element ${zone.elements.label(element)} has no row of its own`);
    return record;
  }

  protected nodeRecord(zone: Zone, node: number): NodeRecord {
    const record = node < 0 ? undefined : this.records.node(zone, node);
    if (!record)
      throw new Refusal(
        node < 0 ? 'the file has no nodes' : `node ${zone.nodes.ids[node]} has no line of its own`,
      );
    return record;
  }

  protected nodeSpan(zone: Zone, node: number): Span {
    const { span, id, coordinates } = this.nodeRecord(zone, node);
    const fields = id ? [id, ...coordinates] : coordinates;
    return span ?? fields[0].source.span(fields[0].start, fields[fields.length - 1].end);
  }
}

function nodeText(id: number, idOffset: number): string {
  return id === OMITTED ? '0' : String(id - idOffset);
}

function fieldOf(fields: readonly NodeField[], slot: number): NodeField | undefined {
  return fields[slot]?.slot === slot ? fields[slot] : fields.find((field) => field.slot === slot);
}
