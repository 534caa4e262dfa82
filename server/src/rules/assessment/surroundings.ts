/** Judges elements by how they lie among their neighbours: rows with a slip, and elements that a node has turned over. */
import { cornerEffect } from '../../elements/symmetry';
import type { ElementType } from '../../elements/element-type';
import { permute } from '../../elements/permutation';
import { isTwisted, storeNormal } from '../../geometry/faces';
import { MAX_NATURAL_MISFIT, misfit } from '../../geometry/loaded-element';
import { perType } from '../../geometry/per-type';
import { adjacencyOf, sidesOf, type Adjacency } from '../../mesh/adjacency';
import { releaseColumns } from '../../mesh/columns';
import type { Splice } from '../../mesh/splice';
import type { Zone } from '../../mesh/zone';
import type { ElementJudge } from './element-judge';
import {
  hasTopology,
  isSound,
  reorderingOf,
  VALID,
  type FaultGroup,
  type Outcome,
  type OutcomeColumn,
} from './outcome';
import { hasRepeat } from './repeats';
import { quadrilateralBeside, SlipFinder, type Slip } from './slips';
import { signOf, Witnesses } from './witnesses';
import { MIN_OVERLAP_OF_FAULT } from './written-row';

export const WRONG_NODE: Outcome = { kind: 'wrong-node' };
/** Negative among positive neighbours, or facing against the sheet that it lies in. */
export const TANGLED: Outcome = { kind: 'tangled', amidMirrored: false };
export const TANGLED_AMID_MIRRORED: Outcome = { kind: 'tangled', amidMirrored: true };

/** A larger group has a common cause, which slips in single rows do not explain. */
const MAX_GROUP_OF_SLIPS = 200;
/** Of a zone's faulty rows, and again of its valid ones that are loose at a corner, this many are examined. */
const MAX_SUSPECTS = 500;
/** Neighbours on a surface whose normals are more than about 160 degrees apart are folded onto each other. */
const MAX_CREASE_COSINE = -0.95;
/** One node turns over at most this many elements of a surface. */
const MAX_TURNED_FACES = 8;

export class Surroundings {
  slips = new Map<number, Slip>();
  /** Elements that would cut into a neighbour once they were flipped or reordered. */
  intruding = new Set<number>();
  /** Found from each element's own nodes and those beside it, so that an edit need only look again nearby. */
  private bulging = new Set<number>();
  private creased = new Set<number>();
  private twisted = new Set<number>();
  /** The unit normal of each surface element in space. */
  private normals = new Float32Array(0);

  constructor(
    private readonly zone: Zone,
    private readonly judge: ElementJudge,
    private readonly column: OutcomeColumn,
    /** With those of an earlier reading, `update` must follow. */
    earlier?: { readonly surroundings: Surroundings; readonly splice: Splice },
  ) {
    if (!earlier) {
      this.survey();
      return;
    }
    const { surroundings, splice } = earlier;
    this.bulging = new Set(splice.records(surroundings.bulging));
    this.creased = new Set(splice.records(surroundings.creased));
    this.twisted = new Set(splice.records(surroundings.twisted));
    if (surroundings.normals.length > 0)
      this.normals = splice.column(surroundings.normals, surroundings.zone.elements.count, 3);
  }

  release(): void {
    releaseColumns(this.normals);
  }

  /** After these elements' rows or nodes have changed. */
  update(changed: readonly number[]): void {
    this.survey([...new Set([...adjacencyOf(this.zone).around(changed), ...this.creased])]);
  }

  /** Revises outcomes in the column. */
  weigh(groups: readonly FaultGroup[]): void {
    const small = groups.filter(mayHoldSlips);
    const faulty = small.flatMap(({ elements }) => elements).slice(0, MAX_SUSPECTS);
    const loose = this.looseCells();
    const shortOrLong = new Set(
      small.flatMap(({ outcome, elements }) =>
        outcome.kind === 'node-count' && elements.length > 1 ? elements : [],
      ),
    );
    // A mirror image that is not loose, and that no neighbour contradicts, needs no other explanation.
    const unexplained = faulty.filter(
      (cell) => !isSound(this.column.get(cell)) || this.pairedWith(cell).length > 0,
    );
    this.findSlips([...new Set([...unexplained, ...loose])], shortOrLong);
    this.findTurnedCells(groups);
    this.findTurnedFaces();
    this.intruding = new Set([...faulty, ...loose].filter((element) => this.wouldIntrude(element)));
  }

  private findSlips(suspects: readonly number[], shortOrLong: ReadonlySet<number>): void {
    const { zone, column } = this;
    const finder = new SlipFinder(zone, this.judge, column);
    const found = suspects.flatMap((element) => {
      const slip = zone.elements.blockOf(element).copyOf
        ? undefined
        : finder.find(element, !shortOrLong.has(element));
      return slip ? [{ element, slip }] : [];
    });
    // One slip loosens its neighbours too, and may be mended in either of two rows. The surest repair goes first.
    const ranked = found
      .map(({ element, slip }) => {
        const outcome = column.get(element);
        const weaknesses = [
          outcome === VALID,
          isSound(outcome),
          slip.doubt !== undefined,
          slip.isHarmless,
          !slip.isTypo,
        ];
        return { element, slip, rank: weaknesses.reduce((sum, weak) => 2 * sum + Number(weak), 0) };
      })
      .sort((a, b) => a.rank - b.rank);
    this.slips = new Map();
    for (const { element, slip: first, rank } of ranked) {
      const rival = ranked.find(
        (other) => other.element !== element && finder.collide(element, first, other.element, other.slip),
      );
      if (rival && this.slips.has(rival.element)) continue;
      // A row that has been found wrong no longer counts as a witness.
      const again = this.slips.size === 0 ? first : finder.find(element, !shortOrLong.has(element));
      if (!again) continue;
      const doubt =
        rival?.rank === rank
          ? `element ${zone.elements.label(rival.element)} may have the wrong node instead`
          : again.doubt;
      for (const cell of [element, ...adjacencyOf(zone).copiesOf(element)])
        this.slips.set(cell, { ...again, doubt });
      if (hasTopology(column.get(element), zone.elements.kindOf(element).type))
        this.revise(element, WRONG_NODE);
    }
  }

  /**
   * Sound cells with a node far from its place, or a corner at which no side meets a neighbour. For a triangle that
   * may be the rest of a quadrilateral, one free side is enough.
   */
  private looseCells(): number[] {
    const { zone, column } = this;
    const { elements } = zone;
    const adjacency = adjacencyOf(zone);
    const found = [...this.bulging].sort((a, b) => a - b).slice(0, MAX_SUSPECTS);
    const sidesAtCorners = elements.kinds.map((kind) => {
      if (quadrilateralBeside(zone, kind)) return [0b001, 0b010, 0b100];
      return kind.type ? sideMasksOf(kind.type) : [];
    });
    const isTetrahedron = elements.kinds.map(({ type }) => type?.shape.name === 'tetrahedron');
    const unpaired = adjacency.unpaired();
    for (let i = 0; i < unpaired.length && found.length < MAX_SUSPECTS;) {
      const cell = adjacency.cellOf(unpaired[i]);
      // Three faces meet at a tetrahedron's corner, and most on the skin have only one that is free.
      const hasThree = i + 2 < unpaired.length && unpaired[i + 2] < (cell + 1) * adjacency.stride;
      if (!hasThree && isTetrahedron[elements.kindIndices[cell]]) {
        i++;
        continue;
      }
      let open = 0;
      for (; i < unpaired.length && adjacency.cellOf(unpaired[i]) === cell; i++) {
        const side = adjacency.sideOf(unpaired[i]);
        const other = adjacency.isCrowded(cell, side) ? -1 : adjacency.neighbour(cell, side);
        // A mirror image walks its sides as its valid neighbours do, and is none the looser for it.
        if (other < 0 || (this.isSigned(cell) && column.get(other) === column.get(cell))) open |= 1 << side;
      }
      const masks = sidesAtCorners[elements.kindIndices[cell]];
      // Only a side that has collapsed can be missing.
      if (hasRepeat(elements.nodes, elements.starts[cell], elements.starts[cell + 1])) {
        for (let side = 0; side < adjacency.stride; side++)
          if (!adjacency.hasSide(cell, side)) open |= 1 << side;
      }
      // A cell that meets no other at all says nothing: some files repeat their points for each cell.
      if (
        masks.some((mask) => (open & mask) === mask) &&
        isSound(column.get(cell)) &&
        this.touchesOthers(cell)
      )
        found.push(cell);
    }
    return found.filter((element) => isSound(column.get(element)));
  }

  private revise(cell: number, outcome: Outcome): void {
    for (const row of [cell, ...adjacencyOf(this.zone).copiesOf(cell)]) this.column.revise(row, outcome);
  }

  private touchesOthers(cell: number): boolean {
    const adjacency = adjacencyOf(this.zone);
    return this.zone.elements.row(cell).some((id) => adjacency.cellsAt(id).length > 1);
  }

  /**
   * A row that is truly mirrored walks a shared side as its valid neighbour does. A negative one that walks it the
   * opposite way is in the right order, and so is the patch that is joined to it in that way.
   */
  private findTurnedCells(groups: readonly FaultGroup[]): void {
    const { column } = this;
    const negative = groups.flatMap(({ outcome, elements }) =>
      outcome.kind === 'mirrored' ? [elements] : [],
    );
    const isNegative = (cell: number) => column.get(cell).kind === 'mirrored';
    const isPositive = (cell: number) => column.get(cell) === VALID && this.isSigned(cell);
    const isFolded = (cell: number) => ['distorted', 'degenerate'].includes(column.get(cell).kind);
    const seen = new Set<number>();
    const adjacency = adjacencyOf(this.zone);
    // A copy of a cell in mirrored order pairs with that cell's free sides, which confirms nothing.
    const isMirrorImage = (cell: number, other: number) =>
      adjacency.cellsWith(this.zone.elements.row(cell)).includes(other);
    const { count } = this.zone.elements;
    // Where most cells are negative, the border is found sooner from its other side.
    let bordering: Set<number> | undefined;
    if (2 * negative.reduce((sum, cells) => sum + cells.length, 0) > count) {
      bordering = new Set();
      for (let cell = 0; cell < count; cell++)
        if (!isNegative(cell)) for (const other of this.pairedWith(cell)) bordering.add(other);
    }
    const mayBorder = (cell: number) => {
      if (bordering?.has(cell) === false) return false;
      for (let side = 0; side < adjacency.stride; side++) {
        const other = pairedAt(adjacency, cell, side);
        if (other >= 0 && !isNegative(other) && !isMirrorImage(cell, other)) return true;
      }
      return false;
    };
    for (const cells of bordering?.size === 0 ? [] : negative) {
      for (const seed of cells) {
        if (!isNegative(seed) || !mayBorder(seed) || seen.has(seed)) continue;
        const patch = this.flood([seed], (cell) => isNegative(cell) || isFolded(cell));
        for (const cell of patch) seen.add(cell);
        const turned = patch.filter(isNegative);
        const witnesses = [...new Set(patch.flatMap((cell) => this.pairedWith(cell).filter(isPositive)))];
        if (witnesses.length === 0) continue;
        const rest = this.flood(witnesses, isPositive, turned.length);
        // In a mesh that is mirrored throughout, it is the few positive elements that have been turned over.
        const isMirroredMesh = rest.length < turned.length && !this.shareNode(turned);
        for (const cell of isMirroredMesh ? rest : turned)
          this.revise(cell, isMirroredMesh ? TANGLED_AMID_MIRRORED : TANGLED);
      }
    }
  }

  /**
   * A surface in space has no sign. There a few elements at one node lie folded back onto the sheet around them, or a
   * node that is far outside the sheet turns one corner of a quadrilateral over.
   */
  private findTurnedFaces(): void {
    const { zone, column } = this;
    const isFace = (cell: number) => column.get(cell) === VALID && !this.isSigned(cell);
    const sheetOf = (seed: number) =>
      this.flood([seed], (cell, from) => isFace(cell) && !this.isCrease(from, cell), MAX_TURNED_FACES + 1);
    const turned = [...this.creased]
      .sort((a, b) => a - b)
      .filter(isFace)
      .flatMap((seed) => {
        const patch = sheetOf(seed);
        const beyond = this.pairedWith(seed).filter((other) => isFace(other) && this.isCrease(seed, other));
        const isTurned =
          patch.length <= MAX_TURNED_FACES &&
          this.shareNode(patch) &&
          beyond.some((other) => sheetOf(other).length > patch.length);
        return isTurned && !zone.elements.blockOf(seed).boundary ? patch : [];
      });
    const twisted = [...this.twisted]
      .sort((a, b) => a - b)
      .filter((cell) => isFace(cell) && this.pairedWith(cell).length > 0);
    for (const cell of new Set([...turned, ...twisted])) this.revise(cell, TANGLED);
  }

  /** The seeds and the accepted cells that can be reached from them, or at least `enough` of those. */
  private flood(
    seeds: readonly number[],
    accepts: (cell: number, from: number) => boolean,
    enough = Infinity,
  ): number[] {
    const reached = new Set(seeds);
    for (const cell of reached) {
      if (reached.size >= enough) break;
      for (const other of this.pairedWith(cell))
        if (!reached.has(other) && accepts(other, cell)) reached.add(other);
    }
    return [...reached];
  }

  private pairedWith(cell: number): number[] {
    const adjacency = adjacencyOf(this.zone);
    const found: number[] = [];
    for (let side = 0; side < adjacency.stride; side++) {
      const other = pairedAt(adjacency, cell, side);
      if (other >= 0) found.push(other);
    }
    return found;
  }

  private shareNode(cells: readonly number[]): boolean {
    const { elements } = this.zone;
    return elements.row(cells[0]).some((id) => cells.every((cell) => elements.row(cell).includes(id)));
  }

  private wouldIntrude(element: number): boolean {
    const { zone, column } = this;
    const outcome = column.get(element);
    const { type } = zone.elements.kindOf(element);
    if (!type || outcome === VALID || signOf(outcome) === 0 || !this.isSigned(element)) return false;
    const permutation = reorderingOf(outcome);
    const row = zone.elements.row(element);
    const witnesses = new Witnesses(zone, this.judge, column);
    return witnesses.overlaps(
      element,
      type,
      permutation ? permute(row, permutation) : row,
      MIN_OVERLAP_OF_FAULT,
    );
  }

  private isSigned(cell: number): boolean {
    return this.zone.elements.kindOf(cell).type?.shape.dimension === 3 || this.judge.settingOf(cell).planar;
  }

  private isCrease(a: number, b: number): boolean {
    const { normals: n } = this;
    return (
      n[3 * a] * n[3 * b] + n[3 * a + 1] * n[3 * b + 1] + n[3 * a + 2] * n[3 * b + 2] < MAX_CREASE_COSINE
    );
  }

  /** Looks for bulges, twists and creases, in these cells or in all. */
  private survey(cells?: readonly number[]): void {
    const { zone, bulging, creased } = this;
    const { count, kinds, kindIndices } = zone.elements;
    const eachOf = (
      dimensions: readonly number[],
      isCurved: boolean,
      visit: (cell: number, type: ElementType) => void,
    ) => {
      const types = kinds.map(({ type }) =>
        type &&
        dimensions.includes(type.shape.dimension) &&
        (!isCurved || type.nodeCount > type.cornerSlots.length)
          ? type
          : undefined,
      );
      if (!types.some(Boolean)) return;
      for (let i = 0, end = cells?.length ?? count; i < end; i++) {
        const cell = cells ? cells[i] : i;
        const type = types[kindIndices[cell]];
        if (type && zone.elements.nodeCountOf(cell) === type.nodeCount) visit(cell, type);
      }
    };
    for (const cell of cells ?? []) {
      bulging.delete(cell);
      creased.delete(cell);
      this.twisted.delete(cell);
      this.normals.fill(0, 3 * cell, 3 * cell + 3);
    }
    const xyz = new Float64Array(
      3 * kinds.reduce((most, { type }) => Math.max(most, type?.nodeCount ?? 0), 0),
    );
    eachOf([2, 3], true, (cell, type) => {
      loadCoordinates(zone, cell, xyz);
      if (misfit(type, xyz, slotsOf(type), MAX_NATURAL_MISFIT) > MAX_NATURAL_MISFIT) bulging.add(cell);
    });
    eachOf([2], false, (cell, type) => {
      if (this.isSigned(cell)) return;
      if (this.normals.length === 0) this.normals = new Float32Array(3 * count);
      loadCoordinates(zone, cell, xyz);
      storeNormal(type, xyz, this.normals, 3 * cell);
      if (isTwisted(type, xyz)) this.twisted.add(cell);
    });
    if (this.normals.length === 0) return;
    const adjacency = adjacencyOf(zone);
    adjacency.expectEdges();
    eachOf([2], false, (cell) => {
      for (let side = 0; side < adjacency.stride; side++) {
        const other = pairedAt(adjacency, cell, side);
        if (other >= 0 && this.isCrease(cell, other)) creased.add(cell);
      }
    });
  }
}

function mayHoldSlips({ kind: { type }, outcome, elements }: FaultGroup): boolean {
  if (!type || outcome.kind === 'unchecked' || elements.length > MAX_GROUP_OF_SLIPS) return false;
  // Several rows whose inner nodes all fit one other order owe that to a converter.
  const permutation = reorderingOf(outcome);
  return !(permutation && elements.length > 1 && cornerEffect(type, permutation) === 'keeps');
}

/** The cell that walks a side in the opposite direction, as a neighbour in the right order does; or -1. */
function pairedAt(adjacency: Adjacency, cell: number, side: number): number {
  return adjacency.walksAlike(cell, side) || adjacency.isCrowded(cell, side)
    ? -1
    : adjacency.neighbour(cell, side);
}

/** NaN for a node that is omitted or not defined. */
function loadCoordinates({ nodes, elements }: Zone, cell: number, xyz: Float64Array): void {
  const { index } = nodes;
  for (let i = elements.starts[cell], at = 0; i < elements.starts[cell + 1]; i++) {
    const from = 3 * index.indexOf(elements.nodes[i]);
    for (let k = 0; k < 3; k++) xyz[at++] = from < 0 ? NaN : nodes.xyz[from + k];
  }
}

const slotsOf = perType((type) => [...type.positions.keys()]);

/** For each corner, a bit for each of the sides that meet there. */
const sideMasksOf = perType((type) =>
  type.cornerSlots.map((slot) =>
    sidesOf(type).reduce((mask, slots, side) => (slots.includes(slot) ? mask | (1 << side) : mask), 0),
  ),
);
