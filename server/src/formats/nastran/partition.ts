import { readLikeCards } from '../cards/like-cards';
import { OMITTED, type ElementKind } from '../../mesh/element-kind';
import type { Block } from '../../mesh/element-table';
import type { Mesh } from '../../mesh/mesh';
import { Selection } from '../../mesh/selection';
import type { Source } from '../../mesh/source';
import type { Zone } from '../../mesh/zone';
import { BulkCard } from './bulk-card';
import { cardLayout, LOOSE_LISTS, SELF_CONTAINED } from './card-table';
import { CoordinateSystems, DEFAULT_SYSTEM } from './coordinate-systems';
import { elementCard, formOf, idSpaceOf, nodesEnd, STRUCTURAL, type ElementCard } from './element-cards';
import { OrderDependence } from './order-dependence';
import { keyOf, Properties, type Key } from './properties';
import { CardReferences, givesOrientationGrid } from './references';

export const GRID_TYPES = 'Iirrr';
/** In CBAR and CBEAM. */
const G0 = 4;
const OTHER_GRIDS = /^(GRID[BFGSU]|EGRID|RINGAX|RINGFL)$/;

interface PropertyBlock extends Block {
  /** The card's name. */
  readonly card: string;
  /** 0 where the field is blank, or the card has none. */
  readonly property: Key;
}

/** The main bulk data, a superelement or an OptiStruct part: it has its own ids, coordinate systems and defaults. */
export class Partition {
  readonly zone: Zone;
  readonly systems: CoordinateSystems;
  readonly properties: Properties;
  readonly dependence: OrderDependence;
  readonly references: CardReferences;
  /** The property that BAROR or BEAMOR gives the cards that leave theirs blank. */
  readonly defaultProperties = new Map<string, Key>();
  /** The names of the cards other than grid points and the elements that are judged. */
  readonly otherCards = new Set<string>();
  private readonly blocks = new Map<string, Map<Key, PropertyBlock>>();
  private last?: PropertyBlock;
  private readonly frozenBlocks = new Map<Block, Block>();
  private readonly unjudged = new Map<string, { kind: ElementKind; block: Block }>();
  /** Where the cards are whose references are read at the end. */
  private readonly pendingSources: Source[] = [];
  private readonly pendingStarts: number[] = [];
  private readonly pendingCopies: BulkCard[] = [];

  /** `global` is the bulk data whose properties and materials an OptiStruct part shares. */
  constructor(
    private readonly mesh: Mesh,
    name: string,
    global?: Partition,
  ) {
    this.zone = mesh.addZone(name);
    this.zone.allowsIdenticalNodes = true;
    this.systems = new CoordinateSystems(this.zone);
    this.properties = global?.properties ?? new Properties();
    this.dependence = new OrderDependence(this.zone, this.properties);
    this.references = new CardReferences(mesh, this.zone, this.dependence);
  }

  /** Adds nothing and returns false if a field cannot be read, unless the position may be left unknown. */
  addGrid(card: BulkCard, source: Source, offset: number, mayBeUnknown = false): boolean {
    const id = card.integer(0, NaN);
    const system = card.integer(1, DEFAULT_SYSTEM);
    const x = card.real(2);
    const y = card.real(3);
    const z = card.lacksContinuation && card.count <= 4 ? NaN : card.real(4);
    const unknown = Number.isNaN(system + x + y + z);
    if (Number.isNaN(id) || (unknown && !mayBeUnknown)) return false;
    const { nodes } = this.zone;
    const node = unknown
      ? nodes.add(id, NaN, NaN, NaN, source, offset)
      : nodes.add(id, x, y, z, source, offset);
    this.systems.place(node, system);
    return true;
  }

  /** Adds nothing and returns false if a field cannot be read. */
  addElement(card: BulkCard, layout: ElementCard, source: Source, offset: number): boolean {
    const { elements } = this.zone;
    const { firstNode, optional, name } = layout;
    const id = card.integer(layout.id, NaN);
    const property = layout.group === null ? 0 : keyOf(card, layout.id + 1);
    const end = nodesEnd(card, layout);
    const kind = formOf(layout, end);
    const last = Math.max(end, firstNode + kind.type.nodeCount);
    // OptiStruct lets a name stand for a property id.
    let readable = !Number.isNaN(id) && (typeof property === 'number' || /^[A-Z]\S*$/.test(property));
    for (let field = firstNode; field < last && readable; field++) {
      const node = card.integer(field);
      if (Number.isNaN(node)) readable = false;
      else if (node !== 0) elements.pushNode(node);
      else if (optional[field - firstNode]) elements.pushNode(OMITTED);
      else if (!card.isBlank(field)) elements.pushNode(0);
    }
    if (!readable) {
      elements.dropPending();
      return false;
    }
    const lacksCorners = kind === layout.forms[0] && elements.pendingCount < kind.type.nodeCount;
    elements.add(id, lacksCorners ? layout.incomplete : kind, this.block(layout, property), source, offset);
    this.dependence.noteElement(card, layout, last);
    if ((name === 'CBAR' || name === 'CBEAM') && card.source === source && givesOrientationGrid(card, G0))
      this.references.addOrientation(card, G0);
    return true;
  }

  addPlainElement(fields: Int32Array, layout: ElementCard, source: Source, offset: number): void {
    const { elements } = this.zone;
    const { firstNode, forms, plainCount = 0 } = layout;
    for (let field = firstNode; field < plainCount; field++) elements.pushNode(fields[field]);
    elements.add(fields[0], forms[0], this.block(layout, firstNode === 1 ? 0 : fields[1]), source, offset);
  }

  /** Adds the cards that follow the last grid point or element and are like it. Gives the start of the first other. */
  addRun(card: BulkCard, layout: ElementCard | undefined): number {
    const { nodes, elements } = this.zone;
    if (layout) {
      const end = layout.firstNode + elements.nodeCountOf(elements.count - 1);
      // Further fields are noted for each element.
      for (let field = end; field < card.count; field++) if (!card.isBlank(field)) return card.next;
      return readLikeCards(
        card,
        elements,
        { id: layout.id, first: layout.firstNode, end },
        card.start,
        card.next,
      );
    }
    const first = nodes.count;
    if (Number.isNaN(nodes.xyz[3 * (first - 1)])) return card.next;
    const next = readLikeCards(card, nodes, { id: 0, first: 2, end: 5 }, card.start, card.next);
    this.systems.place(first, card.integer(1, DEFAULT_SYSTEM), nodes.count);
    return next;
  }

  /**
   * Gives an element whose shape is not judged a record, so that its id counts. Its grid points are references and
   * not a row, since they may be scalar points and stand anywhere in the card.
   */
  addUnjudged(card: BulkCard, reason: string, field = 0): void {
    const { name, source } = card;
    let shared = this.unjudged.get(name);
    if (!shared) {
      const block = { name: '', idSpace: idSpaceOf(name) };
      this.unjudged.set(name, (shared = { kind: { name, tally: null, unchecked: reason }, block }));
    }
    const offset = field === 0 ? card.start : card.span(field).start;
    this.zone.elements.add(card.integer(field), shared.kind, shared.block, source, offset);
  }

  /** Takes any card but a grid point or an element that is judged. */
  addOther(card: BulkCard, isCopy: boolean): void {
    const { name } = card;
    this.otherCards.add(name);
    if (/^CORD[12][RCS]$/.test(name)) this.systems.define(card);
    else if (name === 'GRDSET') this.systems.defaultSystem = card.integer(1);
    else if (name === 'BAROR' || name === 'BEAMOR')
      this.defaultProperties.set(`C${name.slice(0, -2)}`, keyOf(card, 1));
    else if (OTHER_GRIDS.test(name)) this.zone.nodesElsewhere ??= `${name} cards are not evaluated`;
    if (name.startsWith('NSM') && card.word(1).startsWith('P')) this.otherCards.add('NSM by property');
    const isTabled = cardLayout(name) ?? (SELF_CONTAINED.test(name) || LOOSE_LISTS.has(name));
    if (!isTabled && this.properties.note(card)) return;
    this.references.preview(card);
    if (!isCopy) {
      this.pendingSources.push(card.source);
      this.pendingStarts.push(card.start);
    } else if (name === 'PLOAD4' || cardLayout(name)?.depends || LOOSE_LISTS.has(name))
      this.pendingCopies.push(card);
  }

  /** A row that is copied changes its copies with it, and a copy has no row. */
  freezeLastElement(): void {
    const { elements } = this.zone;
    const block = elements.blockOf(elements.count - 1);
    if (block.frozen) return;
    const frozen = this.frozenBlocks.get(block) ?? {
      ...block,
      frozen: 'their cards are replicated with "="',
    };
    this.frozenBlocks.set(block, frozen);
    elements.setBlock(elements.count - 1, frozen);
  }

  finish(rewritesPressures: boolean): void {
    const { references, dependence, pendingSources, pendingStarts } = this;
    this.systems.convert();
    dependence.rewritesPressures = rewritesPressures;
    const card = new BulkCard();
    const splines: number[] = [];
    pendingStarts.forEach((start, i) => {
      card.read(pendingSources[i], start);
      // A property that is not understood has been laid on the elements that use it.
      if (!this.isUsedProperty(card)) references.read(card);
      if (card.name.startsWith('SPLINE')) splines.push(i);
    });
    for (const i of splines) references.readSetNames(card.read(pendingSources[i], pendingStarts[i]));
    for (const copy of this.pendingCopies) references.read(copy, true);
    for (const list of [pendingSources, pendingStarts, this.pendingCopies]) list.length = 0;
    dependence.declare(
      this.mesh,
      (element) => this.propertyOf(element),
      (element) => this.sharedPropertyOf(element) !== undefined,
    );
    this.addPropertySets();
  }

  /** Adds the elements whose property is defined, or that need none. */
  addCovered(covered: Selection, isDefined: (property: Key) => boolean): void {
    const { zone } = this;
    const { elements } = zone;
    const blocks = elements.blocks.filter((block: Partial<PropertyBlock>) => {
      const layout = elementCard(block.card ?? '');
      if (!layout || block.property === undefined || layout.group !== undefined) return true;
      // In NASTRAN-95 a CTETRA names its material.
      return (
        isDefined(block.property) ||
        (block.card === 'CTETRA' && this.lacksSolidProperties && this.properties.hasMaterial(block.property))
      );
    });
    covered.add({ zone, blocks });
    const blank = elements.blocks.filter((block: Partial<PropertyBlock>) => block.property === 0);
    new Selection('element', [{ zone, blocks: blank }]).forEachIn(zone, (element) => {
      if (isDefined(this.propertyOf(element))) covered.addId(zone, elements.ids[element], STRUCTURAL);
    });
  }

  private get lacksSolidProperties(): boolean {
    return ![...this.properties.byId.values()].some((cards) =>
      cards.some(({ card }) => card.endsWith('SOLID')),
    );
  }

  /** Whether a card of this name that leaves its PID blank has its own id there. */
  takesOwnProperty(name: string): boolean {
    const layout = elementCard(name);
    const hasProperty = layout
      ? layout.group === undefined
      : cardLayout(name)?.head[1] === 'PID' && !/^C(ELAS|DAMP|MASS)[24]|^CHBDY/.test(name);
    return hasProperty && !this.defaultProperties.get(name);
  }

  /** A blank PID is the element's own id. */
  propertyOf(element: number): Key {
    return this.sharedPropertyOf(element) ?? this.zone.elements.ids[element];
  }

  /** That of the element's whole block, if it has one. */
  private sharedPropertyOf(element: number): Key | undefined {
    const { property, card = '' }: Partial<PropertyBlock> = this.zone.elements.blockOf(element);
    return property || this.defaultProperties.get(card) || undefined;
  }

  private isUsedProperty(card: BulkCard): boolean {
    if (!/^P(?!LOAD|LOT|RES|AR)/.test(card.name) || SELF_CONTAINED.test(card.name)) return false;
    const id = keyOf(card, 0);
    return [...this.blocks.values()].some((byProperty) => byProperty.has(id));
  }

  private addPropertySets(): void {
    const { zone, properties } = this;
    const { elements } = zone;
    const membersOf = new Map<Key, Selection>();
    const members = (property: Key) => {
      const selection = membersOf.get(property) ?? new Selection('element');
      membersOf.set(property, selection);
      return selection;
    };
    const blank = new Set<Block>();
    for (const block of elements.blocks) {
      const { property, card = '' }: Partial<PropertyBlock> = block;
      if (property === undefined || elementCard(card)?.group !== undefined) continue;
      if (property === 0) blank.add(block);
      else members(property).add({ zone, blocks: [block] });
    }
    new Selection('element', [{ zone, blocks: [...blank] }]).forEachIn(zone, (element) => {
      const property = this.propertyOf(element);
      if (properties.byId.has(property)) members(property).addId(zone, elements.ids[element], STRUCTURAL);
    });
    for (const [id, selection] of membersOf) {
      const definitions = this.properties.byId
        .get(id)
        ?.map((property) => property.id)
        .filter(({ source }) => source.path !== '');
      if (!definitions?.length) continue;
      this.mesh.addSet({
        name: String(id),
        family: 'property',
        scope: zone.name || undefined,
        members: selection,
        definitions,
        role: 'section',
      });
    }
  }

  private block({ name: card, group }: ElementCard, property: Key): Block {
    if (this.last?.card === card && this.last.property === property) return this.last;
    let byProperty = this.blocks.get(card);
    if (!byProperty) this.blocks.set(card, (byProperty = new Map<Key, PropertyBlock>()));
    const name = property ? `${group ?? 'PID'} ${property}` : '';
    this.last = byProperty.get(property) ?? { name, idSpace: STRUCTURAL, card, property };
    byProperty.set(property, this.last);
    return this.last;
  }
}
