/**
 * Searches the skin of a mesh for cells that meet without sharing a side. A crack, a hanging node and an overlap all
 * leave sides unpaired, so the cells inside need no look.
 */
import { boxesMeet, BoxTree } from '../../geometry/box-tree';
import { outlineOf, PlacedCell, type Outline } from '../../geometry/placed-cell';
import type { Adjacency } from '../../mesh/adjacency';
import { grown, releaseColumns } from '../../mesh/columns';
import { dimensionOf } from '../../mesh/element-kind';
import type { Zone } from '../../mesh/zone';
import { VALID } from '../assessment/outcome';
import { isSolid, usageOf } from '../assessment/planarity';
import type { Earlier, Moves, Releasable, ZoneAssessment } from '../assessment/zone-assessment';
import {
  addContacts,
  crossing,
  RELATIVE_TOLERANCE,
  shareNode,
  type Meeting,
  type SkinCell,
} from './cell-pair';
import { siftSkin } from './skin-sieve';
import { findTwins, type Twins } from './twins';

/** A cell whose box meets more boxes than this is not compared with them all, which keeps the time linear. */
const MAX_NEARBY = 400;
/** After edits of more cells of the skin than this, starting afresh is quicker. */
const MAX_PATCHED = 2000;
/** So it is after edits of more cells than this that each have a crowd around them. */
const MAX_SPRAWLING = 4;
/** In a cell's state, beside a bit for each free side. */
const ON_SKIN = 0x80;
const BOTH_ENDS = 0b11;

export function surveySkin(assessment: ZoneAssessment, earlier?: Earlier<Skin>): Skin {
  const known = earlier?.moves ? earlier.value.movedTo(assessment, earlier.moves) : earlier?.value;
  return known?.follow(earlier?.changed ?? []) ? known : new Skin(assessment).survey();
}

export class Skin implements Releasable {
  /** No two cells have a node in common. Such output has a seam at every side, so only overlaps are sought. */
  readonly repeatsPoints: boolean;
  /** The cells that were compared with only some of those around them. */
  readonly crowded = new Set<number>();
  /** The cells with a side that a neighbour walks in the same direction, or that three or more have. */
  readonly clashing = new Set<number>();
  private readonly zone: Zone;
  /** By kind index, for the kinds that are searched. */
  private readonly outlines: readonly (Outline | undefined)[];
  private readonly isSearchedBlock: readonly boolean[];
  private unpaired: Int32Array;
  private twins: Twins;
  private readonly hasSides: boolean;
  private states = new Uint8Array(0);
  /** By place in the tree: a cell's shortest edge, its bow and the size of its box. */
  private measures = new Float32Array(0);
  /** A skin on which nothing meets needs no tree before its first edit. */
  private placed?: BoxTree;
  /** Cells that must be examined again because others have gone or moved up. */
  private bereft: number[] = [];
  /** No cell has more around it, unless it is crowded. */
  private mostNearby = 0;
  /** Each pair is listed under its smaller cell, which has the fewer others around it. */
  private readonly byCell = new Map<number, Meeting[]>();
  private listed?: Meeting[];
  private readonly own: SkinCell;
  private readonly other: SkinCell;
  private readonly nearby = new Int32Array(MAX_NEARBY + 1);

  constructor(private readonly assessment: ZoneAssessment) {
    const { nodes, elements } = (this.zone = assessment.zone);
    this.outlines = searchedOutlines(this.zone);
    // The cells of a structured grid are joined by their indices.
    this.isSearchedBlock = elements.blocks.map(
      ({ boundary, copyOf, label }) => !boundary && !copyOf && !label,
    );
    this.repeatsPoints = this.hasNoSharedNode();
    const maxNodeCount = Math.max(0, ...this.outlines.map((outline) => outline?.nodeCount ?? 0));
    [this.own, this.other] = [0, 1].map(() => ({
      index: -1,
      freeSides: 0,
      placed: new PlacedCell(nodes.xyz, maxNodeCount),
      box: new Float64Array(6),
    }));
    this.hasSides =
      this.isSearchedBlock.includes(true) &&
      this.outlines.some((outline) => outline && outline.dimension > 1);
    this.twins = assessment.derive(findTwins);
    this.unpaired = this.unpairedSides();
  }

  /** Searches the whole skin. */
  survey(): this {
    this.states = new Uint8Array(this.zone.elements.count);
    const cells = this.findCells();
    const bowOf = (cell: number) => {
      this.loadNodes(cell, this.own.placed);
      this.own.placed.measure();
      return this.own.placed.bow;
    };
    const { suspects, mostNearby } = siftSkin(this.zone, cells, MAX_NEARBY, bowOf);
    this.mostNearby = mostNearby;
    if (suspects.length > 0) this.placed = this.newTree(cells);
    for (const cell of suspects === cells && this.placed ? this.placed.sortedItems : suspects)
      this.examine(cell);
    return this;
  }

  /** A copy for a later reading, which must then `follow` the edit. Undefined if only a new survey will do. */
  movedTo(assessment: ZoneAssessment, { before, nodes, elements }: Moves): Skin | undefined {
    const later = new Skin(assessment);
    if (later.hasSides !== this.hasSides || later.repeatsPoints !== this.repeatsPoints) return undefined;
    const { tree } = this;
    later.placed = tree.movedBy(elements, assessment.zone.elements.count);
    later.measures = this.measures.slice();
    later.states = elements.column(this.states, before.elements.count);
    later.mostNearby = this.mostNearby;
    later.bereft = elements.records(this.crowded);
    for (const cell of later.bereft) later.crowded.add(cell);
    later.twins = elements.keys(this.twins);
    later.unpaired = elements.entries(
      this.unpaired,
      this.assessment.adjacency.stride,
      assessment.adjacency.stride,
    );
    for (const cell of elements.records(this.clashing)) later.clashing.add(cell);
    for (const [cell, meetings] of elements.keys(this.byCell)) {
      const moved = meetings.map((meeting) => ({
        ...meeting,
        cell: elements.indexNow(meeting.cell),
        other: elements.indexNow(meeting.other),
        ...('nodes' in meeting && { nodes: meeting.nodes.map((node) => nodes.indexNow(node)) }),
      }));
      later.byCell.set(cell, moved);
      if (moved.some((meeting) => meeting.cell < 0 || meeting.other < 0)) later.bereft.push(cell);
    }
    return later;
  }

  /** Does now what the first edit would have to. */
  prepareForEdits(): void {
    this.placed ??= this.newTree(this.findCells());
  }

  release(): void {
    this.placed?.release();
    releaseColumns(this.states);
  }

  private get tree(): BoxTree {
    return (this.placed ??= this.newTree(this.findCells()));
  }

  private newTree(cells: Int32Array): BoxTree {
    const boxes = new Float64Array(6 * cells.length);
    const measures = new Float32Array(3 * cells.length);
    for (let i = 0; i < cells.length; i++) this.measure(cells[i], boxes, 6 * i, measures, 3 * i);
    const tree = new BoxTree(cells.slice(), boxes, this.zone.elements.count);
    this.measures = new Float32Array(measures.length);
    for (let i = 0; i < cells.length; i++)
      for (let k = 0; k < 3; k++) this.measures[3 * tree.placeOf(cells[i]) + k] = measures[3 * i + k];
    return tree;
  }

  /** In the order of their cells. The nodes of cells that cut through others lie on sides by chance, and are left out. */
  get meetings(): readonly Meeting[] {
    if (this.listed) return this.listed;
    const all = [...this.byCell.values()].flat().sort((a, b) => a.cell - b.cell || a.other - b.other);
    const cutting = new Set(
      all.flatMap(({ kind, cell, other }) => (kind === 'crossing' ? [cell, other] : [])),
    );
    return (this.listed = all.filter(
      ({ kind, cell, other }) => kind === 'crossing' || !(cutting.has(cell) || cutting.has(other)),
    ));
  }

  /** Gives what a new survey would, after these elements have changed. False if a new one is quicker. */
  follow(changed: readonly number[]): boolean {
    if (this.repeatsPoints !== this.hasNoSharedNode()) return false;
    const moved = this.updateStates(changed);
    const { tree, own, nearby } = this;
    if (tree.addedCount + moved.length + this.bereft.length > MAX_PATCHED) return false;
    const stale = new Set([...moved, ...this.bereft.splice(0)]);
    // A mistyped id can stretch a cell across half the mesh. The cells in its box are then compared with it alone.
    const sprawling: number[] = [];
    const markAround = (cell: number, isAdded: boolean) => {
      const count = tree.search(own.box, nearby);
      if (count <= MAX_NEARBY) return nearby.subarray(0, count).forEach((other) => stale.add(other));
      if (isAdded) sprawling.push(cell);
      for (const other of this.crowded) stale.add(other);
      for (const [other, meetings] of this.byCell)
        if (meetings.some((meeting) => meeting.cell === cell || meeting.other === cell)) stale.add(other);
    };
    for (const cell of moved) {
      if (tree.has(cell)) {
        tree.readBox(cell, own.box);
        markAround(cell, false);
        tree.remove(cell);
      }
      if (this.states[cell] !== 0) {
        const at = 3 * (tree.sortedItems.length + tree.addedCount);
        if (at + 3 > this.measures.length) this.measures = grown(this.measures, at + 3);
        this.measure(cell, own.box, 0, this.measures, at);
        markAround(cell, true);
        tree.add(cell, own.box);
      }
      if (stale.size >= MAX_PATCHED || sprawling.length > MAX_SPRAWLING) return false;
    }
    this.mostNearby += sprawling.length;
    if (sprawling.length > 0 && this.mostNearby > MAX_NEARBY) return false;
    for (const cell of stale) {
      this.crowded.delete(cell);
      if (this.byCell.delete(cell)) this.listed = undefined;
      if (tree.has(cell)) this.examine(cell);
    }
    for (const cell of sprawling) this.compareAround(cell, stale);
    return true;
  }

  /** Compares a cell with those in its box whose pair it would be listed under, except for some. */
  private compareAround(cell: number, except: ReadonlySet<number>): void {
    const { tree } = this;
    const around = new Int32Array(tree.sortedItems.length + tree.addedCount + 1);
    tree.readBox(cell, this.own.box);
    for (const other of around.subarray(0, tree.search(this.own.box, around))) {
      if (except.has(other) || !this.holdsPair(other, cell)) continue;
      const meetings = this.byCell.get(other) ?? [];
      this.load(other, this.own);
      this.compareWith(cell, meetings);
      if (meetings.length > 0) this.byCell.set(other, meetings);
    }
    this.listed = undefined;
  }

  private holdsPair(cell: number, other: number): boolean {
    const { tree, measures } = this;
    const [size, theirs] = [measures[3 * tree.placeOf(cell) + 2], measures[3 * tree.placeOf(other) + 2]];
    return theirs > size || (theirs === size && other < cell);
  }

  /** Gives the cells that were or are on the skin, and have changed. */
  private updateStates(changed: readonly number[]): number[] {
    const { assessment, states, twins: formerTwins, unpaired: former } = this;
    this.twins = assessment.derive(findTwins);
    this.unpaired = this.unpairedSides();
    const suspects = new Set(changed);
    if (this.twins !== formerTwins)
      for (const cell of [...formerTwins.keys(), ...this.twins.keys()]) suspects.add(cell);
    if (this.unpaired !== former && this.hasSides) {
      // A side that a row has left or taken enters or leaves the list, or else it clashed before or lies at that row now.
      const { adjacency } = assessment;
      for (const entry of differences(former, this.unpaired)) suspects.add(adjacency.cellOf(entry));
      for (const cell of this.clashing) suspects.add(cell);
      for (const cell of changed)
        for (let side = 0; side < adjacency.stride; side++) suspects.add(adjacency.neighbour(cell, side));
      suspects.delete(-1);
    }
    const edited = new Set(changed);
    return [...suspects].filter((cell) => {
      const was = states[cell];
      this.setState(cell);
      return edited.has(cell) ? was !== 0 || states[cell] !== 0 : was !== states[cell];
    });
  }

  private unpairedSides(): Int32Array {
    return this.hasSides ? this.assessment.adjacency.unpaired() : new Int32Array(0);
  }

  /** Sets the state of every cell on the skin, and gives those cells. */
  private findCells(): Int32Array {
    const { states, unpaired } = this;
    const { count, kindIndices } = this.zone.elements;
    const isLine = this.outlines.map((outline) => outline?.dimension === 1);
    const hasLines = isLine.includes(true);
    const cells = new Int32Array(hasLines ? count : Math.min(count, unpaired.length));
    let found = 0;
    const visit = (cell: number) => {
      this.setState(cell);
      if (states[cell] !== 0) cells[found++] = cell;
    };
    for (let cell = 0; hasLines && cell < count; cell++) if (isLine[kindIndices[cell]]) visit(cell);
    for (let i = 0, last = -1; i < unpaired.length; i++) {
      const cell = this.assessment.adjacency.cellOf(unpaired[i]);
      if (cell !== last) visit((last = cell));
    }
    return cells.subarray(0, found);
  }

  private setState(cell: number): void {
    const { assessment, states, clashing, twins } = this;
    states[cell] = 0;
    if (clashing.size > 0) clashing.delete(cell);
    if (!this.isSearched(cell) || assessment.outcomeOf(cell) !== VALID || twins.has(cell)) return;
    if (this.outlines[this.zone.elements.kindIndices[cell]]?.dimension === 1) {
      states[cell] = ON_SKIN | BOTH_ENDS;
      return;
    }
    const { adjacency } = assessment;
    for (let side = 0; side < adjacency.stride; side++) {
      if (adjacency.isFree(cell, side)) states[cell] |= ON_SKIN | (1 << side);
      else if (adjacency.isCrowded(cell, side) || adjacency.walksAlike(cell, side)) {
        states[cell] |= ON_SKIN;
        clashing.add(cell);
      }
    }
  }

  private isSearched(cell: number): boolean {
    const { kindIndices, blockIndices } = this.zone.elements;
    return this.outlines[kindIndices[cell]] !== undefined && this.isSearchedBlock[blockIndices[cell]];
  }

  /** In a deck every seam matters, since a solver will read it. */
  private hasNoSharedNode(): boolean {
    const { nodes, elements, declaresTies } = this.zone;
    if (declaresTies) return false;
    const users = new Int32Array(nodes.count);
    for (let cell = 0; cell < elements.count; cell++) {
      if (!this.isSearched(cell)) continue;
      for (let i = elements.starts[cell]; i < elements.starts[cell + 1]; i++) {
        const node = nodes.indexOf(elements.nodes[i]);
        if (node < 0) continue;
        if (users[node] !== 0 && users[node] !== cell + 1) return false;
        users[node] = cell + 1;
      }
    }
    return true;
  }

  private measure(cell: number, boxes: Float64Array, at: number, measures: Float32Array, to: number): void {
    const { placed } = this.own;
    this.loadNodes(cell, placed);
    placed.measure();
    placed.writeBox(boxes, at, RELATIVE_TOLERANCE * placed.shortestEdge + placed.bow / 2);
    measures[to] = placed.shortestEdge;
    measures[to + 1] = placed.bow;
    measures[to + 2] =
      boxes[at + 3] - boxes[at] + (boxes[at + 4] - boxes[at + 1]) + (boxes[at + 5] - boxes[at + 2]);
  }

  private examine(cell: number): void {
    const { tree, own, other, nearby } = this;
    this.load(cell, own);
    const count = tree.search(own.box, nearby);
    const meetings: Meeting[] = [];
    if (count > MAX_NEARBY) {
      this.crowded.add(cell);
      // In a pile of cells the one before is enough to show the fault, and is the same however the tree is built.
      if (cell > 0 && tree.has(cell - 1)) {
        tree.readBox(cell - 1, other.box);
        if (boxesMeet(other.box, 0, own.box)) this.compareWith(cell - 1, meetings);
      }
    } else {
      this.mostNearby = Math.max(this.mostNearby, count);
      for (let i = 0; i < count; i++)
        if (this.holdsPair(cell, nearby[i])) this.compareWith(nearby[i], meetings);
    }
    if (meetings.length === 0) return;
    this.byCell.set(cell, meetings);
    this.listed = undefined;
  }

  private compareWith(cell: number, meetings: Meeting[]): void {
    const { own, other, zone, assessment } = this;
    const { dimension } = own.placed.outline;
    const areAlike = dimension > 1 && dimension === this.outlines[zone.elements.kindIndices[cell]]?.dimension;
    // A shared side is proof enough that two solids lie apart, and is judged by its winding.
    if (areAlike && isBeside(assessment.adjacency, own.index, cell)) return;
    this.load(cell, other);
    // Pieces that the solver moves apart may be written on top of each other.
    if (zone.movedByConsumer && !shareNode(own.placed, other.placed)) return;
    const found = areAlike && overlapsDeeply(own, other) ? crossing(own, other) : undefined;
    if (found) meetings.push(found);
    else if (!this.repeatsPoints) addContacts(own, other, meetings);
  }

  private load(cell: number, into: SkinCell): void {
    into.index = cell;
    into.freeSides = this.states[cell] & ~ON_SKIN;
    this.tree.readBox(cell, into.box);
    this.loadNodes(cell, into.placed);
    const at = 3 * this.tree.placeOf(cell);
    into.placed.shortestEdge = this.measures[at];
    into.placed.bow = this.measures[at + 1];
  }

  private loadNodes(cell: number, placed: PlacedCell): void {
    const { nodes: ids, starts, kindIndices } = this.zone.elements;
    const { index } = this.zone.nodes;
    placed.outline = this.outlines[kindIndices[cell]] ?? placed.outline;
    for (let i = starts[cell], slot = 0; i < starts[cell + 1]; i++)
      placed.nodes[slot++] = index.indexOf(ids[i]);
  }
}

/** Elements that only mark the faces or edges of cells are left out. In a deck, lines are beams and rods. */
function searchedOutlines({ elements: { kinds }, declaresTies }: Zone): (Outline | undefined)[] {
  const hasSolids = kinds.some(isSolid);
  return kinds.map((kind) => {
    const isCell = [false, declaresTies, !hasSolids || usageOf(kind) === 'shell', true][
      dimensionOf(kind) ?? 0
    ];
    return kind.type && isCell ? outlineOf(kind.type) : undefined;
  });
}

/** The entries that only one of two ascending lists has. */
function differences(a: Int32Array, b: Int32Array): number[] {
  const found: number[] = [];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    if (a[i] === b[j]) {
      i++;
      j++;
    } else found.push(a[i] < b[j] ? a[i++] : b[j++]);
  }
  return [...found, ...a.subarray(i), ...b.subarray(j)];
}

function isBeside(adjacency: Adjacency, cell: number, other: number): boolean {
  for (let side = 0; side < adjacency.stride; side++)
    if (adjacency.neighbour(cell, side) === other && !adjacency.isCrowded(cell, side)) return true;
  return false;
}

/** Most neighbours' boxes meet only by their margins. A 2-D cell's box may be that thin along one axis. */
function overlapsDeeply(a: SkinCell, b: SkinCell): boolean {
  const margins = 2.5 * RELATIVE_TOLERANCE * (a.placed.shortestEdge + b.placed.shortestEdge);
  let deepAxes = 0;
  for (let k = 0; k < 3; k++)
    if (Math.min(a.box[3 + k], b.box[3 + k]) - Math.max(a.box[k], b.box[k]) > margins) deepAxes++;
  return deepAxes >= a.placed.outline.dimension;
}
