import { endOfEqual, grown } from '../../mesh/columns';
import type { Dependence, Mesh } from '../../mesh/mesh';
import { Selection, type RecordRange } from '../../mesh/selection';
import type { Zone } from '../../mesh/zone';
import type { BulkCard } from './bulk-card';
import { elementCard, STRUCTURAL, type ElementCard, type Family } from './element-cards';
import type { Key, Properties, Property } from './properties';
import { shellPressure } from './shell-pressures';

export interface OrderReason extends Pick<Dependence, 'reason' | 'upsetBy' | 'axisSlots'> {
  /** It concerns only such elements. */
  readonly family?: Family;
}

/** What an element's own card gives besides its nodes, as bits. */
const OFFSET = 1;
const ANGLE = 2;
const SYSTEM = 4;
/** The words in a loose list that leave its numbers element ids. Any other may announce a set. */
const LIST_WORD = /^(THRU|BY|ELFACE|FACE|ELEM|S\d|[^A-Z].*)$/;

/** Collects what depends on the node order of one partition's elements. */
export class OrderDependence {
  /** Whether a fix can rewrite PLOAD4 cards. Set it before they are noted. */
  rewritesPressures = false;
  /** The elements with a PLOAD4 of their own that a fix rewrites. */
  readonly pressed = new Set<number>();
  private readonly byReason = new Map<string, OrderReason & { on: Selection; last?: RecordRange }>();
  private traits = new Uint8Array(0);

  constructor(
    private readonly zone: Zone,
    private readonly properties: Properties,
  ) {}

  /** The elements to which a reason applies, for the caller to add to. */
  on(reason: OrderReason): Selection {
    return this.entry(reason).on;
  }

  /** Takes the card of the element that was added last. */
  noteElement(card: BulkCard, layout: ElementCard, nodesEnd: number): void {
    const { angle, offset, family, firstNode, optional } = layout;
    let traits = offset !== undefined && card.real(offset) !== 0 ? OFFSET : 0;
    if (angle !== undefined && !card.isBlank(angle)) {
      if (!Number.isNaN(card.integer(angle))) traits |= SYSTEM;
      else if (card.real(angle) !== 0) traits |= ANGLE;
    } else if (family === 'solid' || (family === 'plane' && layout.group !== 'MID')) {
      const first = family === 'solid' ? nodesEnd : firstNode + optional.length;
      for (let field = first; field < card.count; field++) if (card.real(field) !== 0) traits |= ANGLE;
    }
    const { count } = this.zone.elements;
    if (traits !== 0 && count > this.traits.length) this.traits = grown(this.traits, count);
    if (traits !== 0) this.traits[count - 1] = traits;
  }

  /** For a card whose layout is not followed. Without a field, or with a word that is not known, any element may be meant. */
  noteNumbers(card: BulkCard, reason: OrderReason, from?: number, isRange = false): void {
    const { zone } = this;
    const on = this.on(reason);
    if (from === undefined) on.add({ unknown: true });
    let previous = 0;
    const end = isRange ? 2 : card.count;
    for (let field = from ?? end; field < end; field++) {
      if (card.isBlank(field)) continue;
      const id = Math.abs(card.integer(field));
      if (Number.isNaN(id)) {
        if (!LIST_WORD.test(card.word(field))) on.add({ unknown: true });
        if (card.word(field) === 'THRU') previous = -Math.abs(previous);
        continue;
      }
      if (previous < 0 || (isRange && previous > 0))
        on.add({ zone, range: { first: Math.abs(previous), last: id }, idSpace: STRUCTURAL });
      else on.addId(zone, id, STRUCTURAL);
      previous = id;
    }
  }

  /** On a solid, PLOAD4 names the face by grid ids and goes round its outward normal, so it survives any order. */
  notePressure(card: BulkCard): void {
    const { zone } = this;
    const { first, last, onEdge, alongNormal, isEven, isRewritable } = shellPressure(card);
    const follows = isRewritable && this.rewritesPressures;
    const add = (reason: string, upsetBy: Dependence['upsetBy']) => {
      // A scrambled shell has no normal or corners for its pressure to keep.
      const on = this.on({ reason, upsetBy: follows ? 'scramble' : upsetBy, family: 'shell' });
      if (Number.isNaN(first + last)) on.add({ unknown: true });
      else if (first === last) on.addId(zone, first, STRUCTURAL);
      else on.add({ zone, range: { first, last }, idSpace: STRUCTURAL });
    };
    if (onEdge) return add("a PLOAD4 edge load follows the shell's node order", 'corners');
    if (follows) this.pressed.add(first);
    if (!isEven) add('a PLOAD4 gives a different pressure at each corner', 'corners');
    if (alongNormal) add("a PLOAD4 pressure acts along the shell's normal", 'flip');
  }

  /** `propertyOf` takes an element's index. */
  declare(
    mesh: Mesh,
    propertyOf: (element: number) => Key,
    sharesProperty: (element: number) => boolean,
  ): void {
    const { elements } = this.zone;
    const layouts = elements.kinds.map(({ name }) => elementCard(name));
    let last: { kind: number; property: Key; traits: number; reasons: OrderReason[] } | undefined;
    const known = new Map<string, OrderReason[]>();
    for (let element = 0, likeEnd = 0, end; element < elements.count; element = end) {
      if (element >= likeEnd)
        likeEnd = sharesProperty(element) ? elements.endOfLikeRows(element, elements.count) : element + 1;
      const { length } = this.traits;
      end = element < length ? endOfEqual(this.traits, element, Math.min(likeEnd, length)) : likeEnd;
      const kind = elements.kindIndices[element];
      const layout = layouts[kind];
      if (!layout) continue;
      const property = propertyOf(element);
      const traits = element < this.traits.length ? this.traits[element] : 0;
      if (last?.kind !== kind || last.property !== property || last.traits !== traits) {
        const key = `${kind} ${property} ${traits}`;
        const reasons = known.get(key) ?? this.reasonsFor(layout, property, traits);
        known.set(key, reasons);
        last = { kind, property, traits, reasons };
      }
      for (const reason of last.reasons) this.addRecords(reason, element, end);
    }
    for (const { reason, upsetBy, axisSlots, family, on } of this.byReason.values()) {
      const kinds = family && elements.kinds.filter((_, kind) => layouts[kind]?.family === family);
      mesh.addDependence({ reason, upsetBy, axisSlots, on, kinds });
    }
  }

  private entry(reason: OrderReason) {
    const key = reason.reason + reason.upsetBy;
    let entry = this.byReason.get(key);
    if (!entry) this.byReason.set(key, (entry = { ...reason, on: new Selection('element') }));
    return entry;
  }

  private addRecords(reason: OrderReason, element: number, end = element + 1): void {
    const entry = this.entry(reason);
    if (entry.last?.end === element) entry.last.end = end;
    else entry.on.add({ zone: this.zone, records: (entry.last = { first: element, end }) });
  }

  private reasonsFor({ name, family, group }: ElementCard, id: Key, traits: number): OrderReason[] {
    const { properties } = this;
    const reasons: OrderReason[] = [];
    const add = (upsetBy: Dependence['upsetBy'], reason: string) => reasons.push({ reason, upsetBy });
    const cards: readonly Partial<Property>[] =
      group === 'MID' ? [{ materials: [id] }] : group === null ? [] : (properties.byId.get(id) ?? []);
    const materials = cards.flatMap((card) => card.materials ?? []);
    const unknown = cards.find((card) => !card.materials)?.card ?? properties.unknownAmong(materials);
    const anisotropic = properties.anisotropicAmong(materials);
    const isLayered = cards.some((card) => card.layered);
    if (unknown) add('corners', `its ${unknown} card is not understood, and may depend on the node order`);

    if (name === 'CBAR' || name === 'CBEAM') add('flip', 'its axes, pin flags and offsets are given by end');
    if (name.endsWith('CZ')) add('corners', 'node order sets the direction of its thickness');
    if (family === 'plane') {
      if (traits & ANGLE) add('corners', 'its card gives an angle or thicknesses that follow the node order');
      if (anisotropic || isLayered) add('corners', "its material's axes may follow the node order");
    } else if (family === 'solid') {
      if (isLayered) add('corners', "its plies are stacked along the element's own axes");
      if (anisotropic && cards.some((card) => card.elementAxes))
        add('corners', "its PSOLID takes the material axes from the element's nodes");
      if (anisotropic && traits & ANGLE)
        add('corners', "its CORDM line may take the material axes from the element's nodes");
    } else if (family === 'shell') {
      const isIsotropic =
        cards.length > 0 &&
        !isLayered &&
        !anisotropic &&
        materials.every((each) => properties.hasMaterial(each));
      if (traits & OFFSET) add('flip', "ZOFFS is measured along the shell's normal");
      if (traits & ANGLE && !isIsotropic) add('corners', 'THETA is measured from the side G1-G2');
      for (const { sided } of cards) if (sided) add('flip', sided);
      if (anisotropic) add('flip', `the axes of its ${anisotropic} material turn with the shell's normal`);
      if ((anisotropic || isLayered) && !(traits & SYSTEM))
        add('corners', 'its material axes start from the side G1-G2');
      if (cards.some((card) => card.stiffened)) {
        const reason = "its PSHEAR's F1 and F2 apply along the sides G1-G2 and G2-G3";
        reasons.push({ reason, upsetBy: 'axes', axisSlots: [0, 1, 1] });
      }
    }
    return reasons;
  }
}
