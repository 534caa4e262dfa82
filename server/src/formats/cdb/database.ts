import { OMITTED } from '../../mesh/element-kind';
import type { Block } from '../../mesh/element-table';
import type { Mesh } from '../../mesh/mesh';
import { counted } from '../../mesh/wording';
import type { Zone } from '../../mesh/zone';
import { readLikeCards } from '../cards/like-cards';
import { Stretches } from '../cards/tables';
import { mayStartRun } from '../text/like-rows';
import { diagnose, type FieldTypes } from '../cards/faults';
import type { CommandCard } from './command-card';
import {
  continuesSolidRow,
  formOfRow,
  NUMBERED,
  readNodeIds,
  readRealigned,
  type RowLayout,
} from './element-rows';
import type { Family } from './element-types';
import { OrderDependence, type Attributes } from './order-dependence';
import { CommandReferences } from './references';
import type { Settings } from './settings';

/** Where a node's record has its id and its x. Without `widths` it is an N command. */
export interface NodeLayout {
  readonly id: number;
  readonly x: number;
  readonly types: FieldTypes;
  readonly widths?: readonly number[];
}

/** The nodes and elements that share one numbering, and how each of their records is laid out. */
export class Database {
  readonly zone: Zone;
  readonly dependence: OrderDependence;
  readonly references: CommandReferences;
  readonly nodeLayouts = new Stretches<NodeLayout>();
  readonly rowLayouts = new Stretches<RowLayout>();
  /** How many rows of blocks were reported, or are left for the rules as too short. */
  damagedRows = 0;
  private readonly blocks = new Map<string, Block & Attributes>();
  private block?: Block & Attributes;
  /** A command may define an id again, which a block does not. */
  private readonly commandNodes = new Map<number, number>();
  private readonly commandElements = new Set<number>();
  private highestElement = 0;
  private readonly ids: number[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly settings: Settings,
  ) {
    this.zone = mesh.addZone(mesh.zones.length === 0 ? '' : `model ${mesh.zones.length + 1}`);
    this.zone.allowsIdenticalNodes = true;
    this.references = new CommandReferences(mesh, this.zone, settings);
    this.dependence = new OrderDependence(this.zone, settings, this.references);
  }

  /** Adds the row of NBLOCK that the card holds. */
  addNodeRow(card: CommandCard, layout: NodeLayout): void {
    const { zone } = this;
    const problems = this.mesh.problems.count;
    let id = card.integer(0, NaN);
    let x = card.real(layout.x);
    let y = card.real(layout.x + 1);
    let z = card.real(layout.x + 2);
    if (Number.isNaN(id + x + y + z)) {
      for (const problem of diagnose(card, layout.types, 'NBLOCK')) this.mesh.report(problem);
      [id, x, y, z] = [card.integer(0, NaN), ...[0, 1, 2].map((axis) => card.real(layout.x + axis))];
      if (Number.isNaN(id + x + y + z)) this.damagedRows++;
      if (Number.isNaN(id)) {
        zone.nodesElsewhere ??= 'the id of an NBLOCK row cannot be read';
        return;
      }
      if (Number.isNaN(x + y + z)) zone.unknownPositions ??= 'an NBLOCK row cannot be read';
    }
    if (id <= 0) this.reportId(card, 0, 'A node');
    zone.nodes.add(id, x, y, z, card.source, card.lineStarts[0]);
    if (this.mesh.problems.count > problems || !mayStartRun(zone.nodes)) return;
    const fields = { id: 0, first: layout.x, end: layout.x + 3 };
    card.position = readLikeCards(card, zone.nodes, fields, card.lineStarts[0], card.position);
  }

  /** Adds the N command that the card holds. Its coordinates are in the active system unless `isGlobal`. */
  addNodeCommand(card: CommandCard, layout: NodeLayout, isGlobal: boolean): void {
    const { zone, settings } = this;
    const id = settings.number(card, layout.id, NaN);
    if (id < 0) return;
    // With 0 the node takes the next free number.
    if (!Number.isSafeInteger(id) || id === 0 || settings.depth > 0) {
      zone.nodesElsewhere ??= 'their nodes may come from N commands that are not evaluated';
      return;
    }
    const [x, y, z] = [0, 1, 2].map((axis) =>
      isGlobal || settings.nodeSystem === 0 ? settings.number(card, layout.x + axis) : NaN,
    );
    if (Number.isNaN(x + y + z))
      zone.unknownPositions ??= 'an N command uses an expression or a local system';
    const earlier = this.commandNodes.get(id);
    if (earlier !== undefined) {
      this.mesh.rereadOnEdit = true;
      this.references.leaveUnread(card);
      zone.unknownPositions ??= 'an N command defines one of their nodes again';
      return zone.nodes.move(earlier, NaN, NaN, NaN);
    }
    if (!isGlobal) this.commandNodes.set(id, zone.nodes.count);
    this.nodeLayouts.add(zone.nodes.count, layout);
    zone.nodes.add(id, x, y, z, card.source, card.commandStart);
  }

  /** Reads the element at the card's position. A row of a block must be plain numbers; a command need not. */
  readElement(card: CommandCard, layout: RowLayout, inBlock = false): void {
    const { mesh, settings, ids } = this;
    const { elements } = this.zone;
    const start = card.position;
    const problems = mesh.problems.count;
    const family = () =>
      settings.family(layout.type === undefined ? settings.type : card.integer(layout.type));
    layout.read(card, family);
    let count = readNodeIds(card, layout, ids);
    if (Number.isNaN(count) && inBlock) {
      for (const problem of readRealigned(card.moveTo(card.source, start), layout, family))
        mesh.report(problem);
      count = readNodeIds(card, layout, ids);
    }
    if (!inBlock && (settings.depth > 0 || Number.isNaN(count))) count = this.highestElement = NaN;
    const id = layout.id === undefined ? this.highestElement + 1 : card.integer(layout.id, NaN);
    const isOrphan = inBlock && layout.declared !== undefined && continuesSolidRow(card);
    if (Number.isNaN(id + count) || isOrphan || (inBlock && card.count < layout.firstNode)) {
      if (!inBlock) return this.leaveCommand(card, 'element commands that are not evaluated');
      const message = isOrphan
        ? 'This EBLOCK line holds only nodes: the first line of its row is missing.'
        : 'This EBLOCK row ends before its nodes.';
      if (!Number.isNaN(count)) mesh.report({ rule: 'syntax', span: card.lineSpan, message });
      this.damagedRows++;
      return mesh.leaveUnchecked('rows that cannot be read');
    }
    if (id <= 0 && layout.id !== undefined) this.reportId(card, layout.id, 'An element');
    if (layout === NUMBERED && this.commandElements.has(id)) {
      return this.leaveCommand(card, 'EN commands that define an element again');
    }
    if (layout === NUMBERED) this.commandElements.add(id);
    const kind = this.pushNodes(card, layout, family(), count);
    this.highestElement = Math.max(this.highestElement, id);
    this.rowLayouts.add(elements.count, layout);
    elements.add(id, kind, this.blockOf(card, layout), card.source, start);
    if (kind.usage === 'shell') {
      // A block without a key has the type where its manual says "type or section".
      const section =
        layout.section === undefined
          ? settings.section
          : layout.section === layout.type
            ? NaN
            : card.integer(layout.section) || 1;
      this.dependence.noteShell(
        elements.count - 1,
        section,
        layout.realSet === undefined ? settings.realSet : card.integer(layout.realSet) || 1,
      );
    } else if (kind.type && kind.family.oriented) {
      const reference = mesh.references.count;
      for (let i = kind.type.nodeCount; i < count; i++)
        this.references.addField(card, layout.firstNode + i, kind.name, 'orientation', 'node');
      if (mesh.references.count > reference) this.zone.beamOrientations.set(elements.count - 1, reference);
    } else if (
      inBlock &&
      layout.id !== undefined &&
      mesh.problems.count === problems &&
      mayStartRun(elements)
    ) {
      const fields = { id: layout.id, first: layout.firstNode, end: card.count };
      const first = elements.count;
      card.position = readLikeCards(card, elements, fields, start, card.position);
      for (let added = first; added < elements.count; added++)
        if (elements.ids[added] > this.highestElement) this.highestElement = elements.ids[added];
    }
  }

  private leaveCommand(card: CommandCard, reason: string): void {
    this.mesh.leaveUnchecked(reason);
    this.references.leaveUnread(card, true);
  }

  private reportId(card: CommandCard, field: number, subject: string): void {
    const message = `${subject} number must be greater than 0, but this one is ${card.text(field)}.`;
    this.mesh.report({ rule: 'syntax', span: card.span(field), message });
  }

  private pushNodes(card: CommandCard, layout: RowLayout, family: Family, count: number) {
    const { ids } = this;
    const { elements } = this.zone;
    const form = formOfRow(card, layout, family, ids, count);
    if (!form) {
      if (!family.unchecked) this.damagedRows++;
      else if (layout.declared !== undefined && count < card.integer(layout.declared))
        this.reportShortRow(card, layout.declared, count);
      for (let i = 0; i < count; i++) elements.pushNode(ids[i] || (family.unchecked ? OMITTED : 0));
      return family.unchecked ?? family.miscounted ?? family.forms[0].kind;
    }
    const { slots, kind } = form;
    const corners = kind.type?.shape.corners.length ?? 0;
    for (let field = 0, slot = 0; field < slots.length; field++) {
      if (slots[field] !== slot) continue;
      const id = field < count ? ids[field] : 0;
      elements.pushNode(id || (slot < corners ? 0 : OMITTED));
      slot++;
    }
    if (layout.declared !== undefined && card.integer(layout.declared) !== count) {
      const span = card.span(layout.declared);
      const declared = counted(card.integer(layout.declared), 'node');
      const text = String(count).padStart(span.end - span.start);
      const edits = [{ span: { ...span, start: span.end - text.length }, text }];
      const fits = card.starts[layout.declared] <= span.end - text.length;
      this.mesh.report({
        rule: 'declared-count',
        span,
        message: `This ${kind.name} row declares ${declared}, but lists ${count}.`,
        fix: fits ? { title: `Change the count to ${count}`, edits } : undefined,
      });
    }
    return kind;
  }

  /** For a type whose node count only the row itself tells. */
  private reportShortRow(card: CommandCard, declared: number, count: number): void {
    const message = `This row declares ${counted(card.integer(declared), 'node')}, but lists ${count}.`;
    this.mesh.report({ rule: 'node-count', span: card.span(declared), message });
    this.damagedRows++;
  }

  private blockOf(card: CommandCard, layout: RowLayout): Block {
    const { settings, block } = this;
    const type = layout.type === undefined ? settings.type : card.integer(layout.type);
    const material = layout.material === undefined ? settings.material : card.integer(layout.material);
    const system = layout.system === undefined ? settings.system : card.integer(layout.system);
    if (block?.type === type && block.material === material && block.system === system) return block;
    const key = `${type} ${material} ${system}`;
    this.block = this.blocks.get(key) ?? {
      name: `type ${type}, material ${material}`,
      type,
      material,
      system,
    };
    this.blocks.set(key, this.block);
    return this.block;
  }
}
