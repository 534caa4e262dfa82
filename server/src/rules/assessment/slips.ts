/** Finds the one id that a row has lost, gained or mistyped, from the hole that it leaves among its neighbours. */
import type { ElementType } from '../../elements/element-type';
import { isTwisted } from '../../geometry/faces';
import { judgeAsWritten } from '../../geometry/judge';
import { squaredDistance } from '../../geometry/linear-algebra';
import { MAX_NATURAL_MISFIT, misfit } from '../../geometry/loaded-element';
import { adjacencyOf } from '../../mesh/adjacency';
import { OMITTED, type ElementKind } from '../../mesh/element-kind';
import { Selection } from '../../mesh/selection';
import type { Zone } from '../../mesh/zone';
import { coordinatesOf } from './coordinates';
import type { ElementJudge } from './element-judge';
import { hasTopology, isSound, type OutcomeColumn } from './outcome';
import { illegalRepeat } from './repeats';
import { signOf, Witnesses } from './witnesses';
import { isMistyping, WrittenRow, type Candidate, type Template } from './written-row';

export interface Slip {
  readonly kind: Template['kind'];
  /** The row as it should be. */
  readonly row: readonly number[];
  /** Where the right id goes, or where the surplus one stands. */
  readonly slot: number;
  /** No cell has the right node: it was left over. */
  readonly isUnused: boolean;
  /** The written id is a likely mistyping of the right one. */
  readonly isTypo: boolean;
  /** The row as written is valid and cuts into no neighbour. */
  readonly isHarmless: boolean;
  /** The id might have been dropped from another place, which gives the same cell from another first corner. */
  readonly mayRotate: boolean;
  /** Why the evidence admits another repair, as a clause. */
  readonly doubt?: string;
}

/** The sine of the angle by which a repaired cell may cut into another. */
const MAX_OVERLAP_OF_REPAIR = 0.01;
/** An unused node is considered only if it leaves no edge more than this many times as long as the longest known one. */
const MAX_UNUSED_STRETCH = 3;
const MAX_UNUSED_CANDIDATES = 8;
/** Among more unused nodes than this, one that fits is no evidence against a row that has all its nodes. */
const MAX_UNUSED_NODES = 100;

export class SlipFinder {
  private readonly witnesses: Witnesses;
  private readonly unusedByDimension = new Map<number, number[]>();

  constructor(
    private readonly zone: Zone,
    private readonly judge: ElementJudge,
    private readonly column: OutcomeColumn,
  ) {
    this.witnesses = new Witnesses(zone, judge, column);
  }

  /** `isAlone`: no other row of its block has the same wrong length. */
  find(element: number, isAlone: boolean): Slip | undefined {
    const { elements } = this.zone;
    const { type, unchecked, mayBeFlat } = elements.kindOf(element);
    if (!type || type.shape.dimension < 2 || unchecked || mayBeFlat || elements.blockOf(element).label)
      return undefined;
    const written = elements.row(element);
    const isWhole = hasTopology(this.column.get(element), type as ElementType | undefined);
    const asWritten = isWhole
      ? new WrittenRow(this.zone, this.witnesses, this.column, element, type)
      : undefined;
    const slots = this.suspectSlots(element, type, written).filter(
      (slot) => asWritten?.isLooseAt(slot) ?? true,
    );
    const candidatesOf = (templates: readonly Template[]) =>
      templates
        .flatMap((template) => this.candidates(element, type, template, asWritten))
        .filter((candidate) => asWritten?.yieldsTo(candidate) ?? true);
    let found = candidatesOf(templatesOf(type, written, slots));
    // Where an index or a tag follows the nodes, it moves up into a row that has lost one.
    const mayHaveMovedUp =
      !asWritten ||
      (type.nodeCount === type.cornerSlots.length &&
        (written.at(-1) === elements.ids[element] || !isSound(this.column.get(element))));
    if (found.length === 0 && slots.includes(type.nodeCount - 1) && mayHaveMovedUp)
      found = candidatesOf(templatesOf(type, written.slice(0, -1), []));
    const best = found.sort(byEvidence).at(0);
    // Several rows of one wrong length are likelier to be of another type.
    if (best && !isAlone && !best.closesHole && !best.isTypo) return undefined;
    if (!best) return asWritten?.isValid ? this.lostCorner(element, type) : undefined;

    const isSameCell = (other: Candidate) =>
      other.row.every((id) => best.row.includes(id)) && other.joined === best.joined;
    const rival = found.find((other) => !isSameCell(other) && isRival(other, best));
    // A valid element needs clear evidence. Where nodes lie about unused, one of them fits any element by chance.
    if (rival && asWritten?.isHarmless) return undefined;
    if (
      asWritten &&
      best.isUnused &&
      (rival || (best.joined === 0 && this.unusedNodes(type.shape.dimension).length > 1))
    )
      return undefined;
    // A valid cell that cuts into others, and that either of two ids would mend, is simply an overlap.
    if (
      rival &&
      rival.slot !== best.slot &&
      asWritten?.isHarmless === false &&
      this.column.get(element).kind === 'valid'
    )
      return undefined;
    const doubt = rival
      ? `node ${rival.row[rival.slot]} would fit as well`
      : (asWritten?.doubtAbout(best) ?? this.doubtAbout(element, best));
    const mayRotate = found.some((other) => isSameCell(other) && String(other.row) !== String(best.row));
    const { kind, row, slot, isUnused, isTypo } = best;
    return {
      kind,
      row,
      slot,
      isUnused,
      isTypo,
      isHarmless: asWritten?.isHarmless ?? false,
      mayRotate,
      doubt,
    };
  }

  /** Whether the repairs of two rows would put both into the same place. */
  collide(a: number, slipOfA: Slip, b: number, slipOfB: Slip): boolean {
    const [typeOfA, typeOfB] = [a, b].map((element) => this.zone.elements.kindOf(element).type);
    return (
      !!typeOfA &&
      !!typeOfB &&
      this.witnesses.rowsOverlap(typeOfA, slipOfA.row, typeOfB, slipOfB.row, MAX_OVERLAP_OF_REPAIR)
    );
  }

  /** Where one keyword has both shapes, a quadrilateral that loses an id is a valid triangle beside a triangular hole. */
  private lostCorner(element: number, type: ElementType): Slip | undefined {
    const { zone, witnesses } = this;
    const quadrilateral = quadrilateralBeside(zone, zone.elements.kindOf(element));
    if (!quadrilateral) return undefined;
    const written = zone.elements.row(element);
    for (const { slots, isFree } of witnesses.contacts(element, type, written, 1)) {
      const hole = [written[slots[1]], written[slots[0]], OMITTED];
      const suggested = isFree ? witnesses.suggestions(element, type, hole, 2) : [];
      const closes = (id: number) =>
        !written.includes(id) &&
        witnesses
          .contacts(element, type, hole.with(2, id), 1)
          .slice(1)
          .every(({ pairs }) => pairs);
      const id = suggested.find((other, i) => suggested.indexOf(other) < i && closes(other));
      if (id === undefined) continue;
      const row = written.toSpliced(slots[0] + 1, 0, id);
      const xyz = Float64Array.from(row.flatMap((other) => zone.nodes.position(zone.nodes.indexOf(other))));
      if (
        judgeAsWritten(quadrilateral, xyz, this.judge.settingOf(element)).kind !== 'valid' ||
        isTwisted(quadrilateral, xyz)
      )
        continue;
      if (witnesses.overlaps(element, quadrilateral, row, MAX_OVERLAP_OF_REPAIR)) continue;
      const doubt = 'it turns a triangle into a quadrilateral, and a whole row may be lost instead';
      return {
        kind: 'dropped',
        row,
        slot: slots[0] + 1,
        isUnused: false,
        isTypo: false,
        isHarmless: true,
        mayRotate: false,
        doubt,
      };
    }
    return undefined;
  }

  /** The slots of a row of the right length that may hold the slip. */
  private suspectSlots(element: number, type: ElementType, row: readonly number[]): number[] {
    if (row.length !== type.nodeCount) return [];
    const { zone } = this;
    const isMissing = (slot: number) =>
      row[slot] === OMITTED ? type.roles[slot].kind === 'corner' : zone.nodes.indexOf(row[slot]) < 0;
    const missing = [...row.keys()].filter(isMissing);
    // An id that several rows use is meant: it is the node's definition that is lost.
    if (missing.length > 0)
      return missing.length === 1 && adjacencyOf(zone).cellsAt(row[missing[0]]).length < 2 ? missing : [];
    return illegalRepeat(zone.elements.kindOf(element), row) ?? [...row.keys()];
  }

  private candidates(
    element: number,
    type: ElementType,
    template: Template,
    asWritten?: WrittenRow,
  ): Candidate[] {
    const { kind, slot } = template;
    if (kind === 'surplus') return this.weigh(element, type, template, false);
    const others = template.row.filter((id, at) => at !== slot && id !== OMITTED);
    if (others.some((id) => this.zone.nodes.indexOf(id) < 0)) return [];
    const suggested = this.witnesses.suggestions(element, type, template.row, slot);
    const isSettled = type.roles[slot].kind !== 'corner' && suggested.length > 0;
    const triesUnused = !asWritten || this.unusedNodes(type.shape.dimension).length <= MAX_UNUSED_NODES;
    const unused = isSettled || !triesUnused ? [] : this.unusedNear(type, others);
    const written = this.zone.elements.row(element);
    const mayClose = (id: number) => suggested.indexOf(id) !== suggested.lastIndexOf(id);
    return [...new Set([...suggested, ...unused])]
      .filter(
        (id) => !written.includes(id) && (mayClose(id) || (asWritten?.mayYieldTo(template, id) ?? true)),
      )
      .flatMap((id) =>
        this.weigh(element, type, { kind, slot, row: template.row.with(slot, id) }, unused.includes(id)),
      );
  }

  /** Gives the filled template if it is a valid element that fits among its neighbours. */
  private weigh(element: number, type: ElementType, filled: Template, isUnused: boolean): Candidate[] {
    const { zone, witnesses } = this;
    const { kind, row, slot } = filled;
    const xyz = coordinatesOf(zone, element, row);
    if (!xyz || misfit(type, xyz, [...row.keys()], MAX_NATURAL_MISFIT) > MAX_NATURAL_MISFIT) return [];
    if (illegalRepeat(zone.elements.kindOf(element), row)) return [];
    const isOnNode = (other: number) =>
      row[other] !== row[slot] && squaredDistance(xyz, 3 * other, xyz, 3 * slot) === 0;
    if (kind !== 'surplus' && type.cornerSlots.some(isOnNode)) return [];
    const verdict = judgeAsWritten(type, xyz, this.judge.settingOf(element));
    if (verdict.kind !== 'valid' && verdict.kind !== 'mirrored') return [];
    const contacts = witnesses.contacts(element, type, row, signOf(verdict));
    if (contacts.some(({ clashes }) => clashes)) return [];
    if (verdict.kind === 'mirrored' && !contacts.some(({ joinsMirrored }) => joinsMirrored)) return [];
    const isCorner = kind !== 'surplus' && type.roles[slot].kind === 'corner';
    const atSlot = kind === 'surplus' ? contacts : contacts.filter(({ slots }) => slots.includes(slot));
    if (isCorner && !isUnused && !atSlot.some(({ joins }) => joins)) return [];
    if (
      witnesses.disagree(element, type, row) ||
      witnesses.overlaps(element, type, row, MAX_OVERLAP_OF_REPAIR)
    )
      return [];

    const written = zone.elements.row(element);
    const isTypo =
      kind === 'mistyped'
        ? isMistyping(written[slot], row[slot]) ||
          (slot === row.length - 1 && written[slot] === zone.elements.ids[element])
        : kind === 'surplus'
          ? row.includes(written[slot])
          : written.length === row.length && written.at(-1) === zone.elements.ids[element];
    const closesHole = !isUnused && atSlot.every(({ joins }) => joins);
    return [
      { ...filled, joined: contacts.filter(({ joins }) => joins).length, closesHole, isUnused, isTypo },
    ];
  }

  /** The ids of the nodes near these that no cell of the type's dimension uses, the nearest first. */
  private unusedNear(type: ElementType, ids: readonly number[]): number[] {
    const { nodes } = this.zone;
    const unused = this.unusedNodes(type.shape.dimension);
    if (unused.length === 0) return [];
    const known = ids.map((id) => nodes.indexOf(id));
    const farthest = (node: number) => {
      let most = 0;
      for (const other of known)
        most = Math.max(most, squaredDistance(nodes.xyz, 3 * node, nodes.xyz, 3 * other));
      return most;
    };
    const reach = MAX_UNUSED_STRETCH ** 2 * Math.max(...known.map(farthest));
    return unused
      .filter(
        (node) =>
          squaredDistance(nodes.xyz, 3 * node, nodes.xyz, 3 * known[0]) <= reach && farthest(node) <= reach,
      )
      .sort((a, b) => farthest(a) - farthest(b))
      .slice(0, MAX_UNUSED_CANDIDATES)
      .map((node) => nodes.ids[node]);
  }

  private unusedNodes(dimension: number): number[] {
    let unused = this.unusedByDimension.get(dimension);
    if (unused) return unused;
    const { nodes, elements } = this.zone;
    const adjacency = adjacencyOf(this.zone);
    const counts = elements.kinds.map(({ type }) => (type?.shape.dimension ?? 0) >= dimension);
    const isUser = (cell: number) => counts[elements.kindIndices[cell]];
    const ofOthers = new Set<number>();
    const others = new Selection('element', [
      { zone: this.zone, kinds: elements.kinds.filter((_, kind) => !counts[kind]) },
    ]);
    const isSeen = new Uint8Array(counts.includes(false) ? nodes.count : 0);
    others.forEachIn(this.zone, (cell) => {
      for (let at = elements.starts[cell]; at < elements.starts[cell + 1]; at++) {
        const node = nodes.indexOf(elements.nodes[at]);
        if (node >= 0 && isSeen[node]++ === 0 && !adjacency.hasCell(node, isUser)) ofOthers.add(node);
      }
    });
    unused = [...adjacency.unusedNodes(), ...ofOthers].sort((a, b) => a - b);
    this.unusedByDimension.set(dimension, unused);
    return unused;
  }

  /** A hole that is open to the boundary proves less than a closed one. */
  private doubtAbout(element: number, best: Candidate): string | undefined {
    const { zone, column } = this;
    const surplus = best.kind === 'surplus' && !best.isTypo ? zone.elements.row(element)[best.slot] : OMITTED;
    if (
      zone.nodes.indexOf(surplus) >= 0 &&
      (!best.closesHole || adjacencyOf(zone).cellsAt(surplus).length === 1)
    )
      return `node ${surplus} may be meant, and the type wrong instead`;
    if (best.closesHole) return undefined;
    const isBroken = (cell: number) => {
      const { type } = zone.elements.kindOf(cell);
      return cell !== element && type !== undefined && !hasTopology(column.get(cell), type);
    };
    if (best.row.some((id) => adjacencyOf(zone).cellsAt(id).some(isBroken)))
      return 'a row beside it is damaged too, so the hole may have another shape';
    const { kind } = column.get(element);
    if (kind === 'undefined-node' && !best.isTypo && !best.isUnused)
      return "the node's definition may be lost instead";
    return undefined;
  }
}

/** For a linear triangle, the quadrilateral that the file writes under the same name. */
export function quadrilateralBeside(
  { elements }: Zone,
  { name, type }: ElementKind,
): ElementType | undefined {
  if (type?.shape.name !== 'triangle' || type.nodeCount !== 3) return undefined;
  return elements.kinds.find(
    (other) =>
      other.name === name && other.type?.shape.name === 'quadrilateral' && other.type.nodeCount === 4,
  )?.type;
}

/** A short row is most often cut at its end, so later places come first. */
function templatesOf(
  { nodeCount }: ElementType,
  row: readonly number[],
  slots: readonly number[],
): Template[] {
  if (row.length === nodeCount) return slots.map((slot) => ({ kind: 'mistyped', row, slot }));
  if (Math.abs(row.length - nodeCount) > 1) return [];
  return Array.from({ length: Math.max(nodeCount, row.length) }, (_, slot): Template =>
    row.length < nodeCount
      ? { kind: 'dropped', row: row.toSpliced(slot, 0, OMITTED), slot }
      : { kind: 'surplus', row: row.toSpliced(slot, 1), slot },
  ).reverse();
}

function byEvidence(a: Candidate, b: Candidate): number {
  return (
    Number(b.closesHole) - Number(a.closesHole) || Number(b.isTypo) - Number(a.isTypo) || b.joined - a.joined
  );
}

/** A node that nothing uses fills a corner of the mesh, where it has no neighbours to show for it. */
function isRival(other: Candidate, best: Candidate): boolean {
  if (best.closesHole && !other.closesHole) return false;
  if (best.isTypo && !other.isTypo) return other.joined > best.joined && !best.isUnused;
  return other.joined >= best.joined || (other.isUnused && other.row[other.slot] !== best.row[best.slot]);
}
