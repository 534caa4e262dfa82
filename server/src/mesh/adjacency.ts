/** Which elements meet at each node and across each side. Both tables are filled as far as they are asked for. */
import type { ElementType } from '../elements/element-type';
import type { Permutation } from '../elements/permutation';
import { CellSides } from './cell-sides';
import { newColumn, releaseColumns } from './columns';
import { OMITTED } from './element-kind';
import { Incidence, NO_CELLS } from './incidence';
import {
  ABSENT,
  CROWDED,
  FREE,
  isUnpaired,
  SideMatcher,
  UNMATCHED,
  unpairedIn,
  WALKED_ALIKE,
} from './side-matcher';
import type { Splice } from './splice';
import type { Zone } from './zone';
import type { ZoneDifference } from './zone-difference';

/** After an edit of more elements than this, matching every side afresh is quicker. */
const MAX_PATCHED = 2000;

/** Once sides have been matched at this many vertices for each cell, one at a time, matching all at once is quicker. */
const MAX_SHARE_ASKED = 1 / 32;

const adjacencies = new WeakMap<Zone, Adjacency>();
const sidesByType = new WeakMap<ElementType, readonly (readonly number[])[]>();

/** The zone's adjacency, for its rows as written. It follows `setRow`, and is made anew once records are added. */
export function adjacencyOf(zone: Zone): Adjacency {
  const known = adjacencies.get(zone);
  if (known?.isCurrent) return known;
  return keep(zone, new Adjacency(zone, new Incidence(zone)));
}

/** Gives a zone that was read again the adjacency of the earlier one, patched where they differ. */
export function inheritAdjacency(zone: Zone, difference: ZoneDifference): Adjacency {
  return keep(zone, adjacencyOf(difference.before).movedTo(zone, difference));
}

/** Lets later zones have its memory. */
export function releaseAdjacency(zone: Zone): void {
  adjacencies.get(zone)?.release();
  adjacencies.delete(zone);
}

function keep(zone: Zone, adjacency: Adjacency): Adjacency {
  zone.elements.onSetRow = (element, oldRow) => adjacency.followRow(element, oldRow);
  adjacencies.set(zone, adjacency);
  return adjacency;
}

/**
 * The corner slots of each side: the faces of a solid, wound outward, or the edges of a 2-D element. A side's number
 * here is its place in this list, which follows the reference shape and not the labels of a convention.
 */
export function sidesOf(type: ElementType | undefined): readonly (readonly number[])[] {
  if (!type || type.shape.dimension < 2) return [];
  let sides = sidesByType.get(type);
  if (!sides) {
    const cycles = type.shape.dimension === 3 ? type.shape.faces : type.shape.edges;
    sides = cycles.map((cycle) => cycle.map((corner) => type.cornerSlots[corner]));
    sidesByType.set(type, sides);
  }
  return sides;
}

export interface SharedSide {
  readonly cell: number;
  readonly side: number;
  /** It is walked in the same direction as the side that was asked about. */
  readonly alike: boolean;
}

/**
 * A cell is any element, by index. Solids meet solids across faces, and 2-D elements meet each other across edges;
 * sides match by their corner nodes. To find the solid under a 2-D element, use `cellsWith`.
 */
export class Adjacency {
  /** The most sides that a cell has. Lists of sides hold `cell * stride + side`. */
  readonly stride: number;
  /** For each side, as `side-matcher.ts` describes. */
  private links?: Int32Array;
  /** No side is UNMATCHED. */
  private isComplete = false;
  /** How many vertices have had their sides matched one at a time. */
  private askedCount = 0;
  private unpairedSides?: Int32Array;
  private readonly sides: CellSides;
  private readonly matcher: SideMatcher;

  constructor(
    private readonly zone: Zone,
    private readonly incidence: Incidence,
    permutationOf?: (cell: number) => Permutation | undefined,
  ) {
    this.sides = new CellSides(zone, incidence, permutationOf);
    this.stride = this.sides.stride;
    this.matcher = new SideMatcher(this.sides);
  }

  get isCurrent(): boolean {
    return this.incidence.isCurrent && this.sides.isCurrent;
  }

  /** Saves time if it is called before anything else, when the neighbours of all 2-D elements will be asked for. */
  expectEdges(): void {
    this.allLinks(true);
  }

  /** The cells that use a node, which is given by index. Ascending; do not change the array. */
  cellsOf(node: number): Int32Array {
    return this.incidence.cellsOf(node);
  }

  /** The same by node id, which need not be defined. */
  cellsAt(id: number): Int32Array {
    return this.incidence.cellsAt(id);
  }

  /** Whether a cell at a node, which is given by index, passes a test. */
  hasCell(node: number, test: (cell: number) => boolean): boolean {
    return this.incidence.hasCell(node, test);
  }

  /** The indices of the nodes that no element uses, ascending. A second definition of an id is not among them. */
  unusedNodes(): readonly number[] {
    return this.incidence.unusedNodes();
  }

  /** The rows that only repeat this one for another group. They have no sides here. */
  copiesOf(cell: number): number[] {
    const { elements } = this.zone;
    const block = elements.blockOf(cell);
    return this.cellsWith(elements.row(cell)).filter((other) => elements.blockOf(other).copyOf === block);
  }

  /** The cells that use all of these node ids, ascending. */
  cellsWith(ids: readonly number[]): number[] {
    const { nodes, starts } = this.zone.elements;
    let fewest: Int32Array | undefined;
    for (const id of ids) {
      const cells = this.cellsAt(id);
      if (!fewest || cells.length < fewest.length) fewest = cells;
    }
    const found: number[] = [];
    for (const cell of fewest ?? NO_CELLS) {
      const end = starts[cell + 1];
      let hasAll = true;
      for (let k = 0; hasAll && k < ids.length; k++) {
        let at = starts[cell];
        while (at < end && nodes[at] !== ids[k]) at++;
        hasAll = at < end;
      }
      if (hasAll) found.push(cell);
    }
    return found;
  }

  /** The cells that share a node with any of these, and these themselves, ascending. */
  around(cells: Iterable<number>): number[] {
    const found = new Set(cells);
    const ids = new Set([...found].flatMap((cell) => this.zone.elements.row(cell)));
    for (const id of ids) for (const cell of this.cellsAt(id)) found.add(cell);
    return [...found].sort((a, b) => a - b);
  }

  /** The cell beyond a side, or -1. Where several share the side, the next of them. */
  neighbour(cell: number, side: number): number {
    const link = this.matchedLinkOf(cell, side);
    return link < 0 ? -1 : this.cellOf(entryOf(link));
  }

  /** The other sides that have the same corners, or the first `most` of them. */
  sharing(cell: number, side: number, most = Infinity): SharedSide[] {
    const own = cell * this.stride + side;
    const found: SharedSide[] = [];
    let alike = true;
    let link = this.matchedLinkOf(cell, side);
    const links = this.allLinks();
    for (; link > 0 && entryOf(link) !== own && found.length < most; link = links[entryOf(link)]) {
      if ((link & WALKED_ALIKE) === 0) alike = !alike;
      found.push({ cell: this.cellOf(entryOf(link)), side: this.sideOf(entryOf(link)), alike });
    }
    return found;
  }

  /** False for a side that has collapsed, and for every side of a row of the wrong length. */
  hasSide(cell: number, side: number): boolean {
    const link = this.linkOf(cell, side);
    return link === UNMATCHED ? this.sides.lowestOf(cell, side) >= 0 : link !== ABSENT;
  }

  /** The side exists, and no other cell has it. */
  isFree(cell: number, side: number): boolean {
    return this.linkOf(cell, side) === FREE;
  }

  /** Three or more cells have the side. */
  isCrowded(cell: number, side: number): boolean {
    const link = this.linkOf(cell, side);
    return link >= 0 && (link & CROWDED) !== 0;
  }

  /** The cell and its `neighbour` walk the side in the same direction. In a sound mesh they never do. */
  walksAlike(cell: number, side: number): boolean {
    const link = this.linkOf(cell, side);
    return link >= 0 && (link & WALKED_ALIKE) !== 0;
  }

  /** The free sides, ascending: the skin of the solids and the free edges of the 2-D elements. */
  skin(): Int32Array {
    const [links, unpaired] = [this.allLinks(), this.unpaired()];
    const free = new Int32Array(unpaired.length);
    let count = 0;
    for (let i = 0; i < unpaired.length; i++) if (links[unpaired[i]] === FREE) free[count++] = unpaired[i];
    return free.subarray(0, count);
  }

  /** The sides that are free, crowded or walked alike, ascending. An edit patches this list, so it is cheap to scan. */
  unpaired(): Int32Array {
    const links = this.allLinks();
    return (this.unpairedSides ??= unpairedIn(links, this.stride));
  }

  /** The cell of an entry of `skin` or `unpaired`. */
  cellOf(entry: number): number {
    return (entry / this.stride) | 0;
  }

  sideOf(entry: number): number {
    return entry % this.stride;
  }

  /** The adjacency as it would be with these rows reordered. It does not follow later edits. */
  reordered(cells: readonly number[], permutationOf: (cell: number) => Permutation | undefined): Adjacency {
    const copy = new Adjacency(this.zone, this.incidence, permutationOf);
    if (cells.length > MAX_PATCHED) return copy;
    copy.links = this.allLinks().slice();
    copy.isComplete = this.isComplete;
    copy.unpairedSides = this.unpaired();
    copy.rematch(cells, []);
    return copy;
  }

  /** The adjacency of a later reading. This one stays as it is. */
  movedTo(zone: Zone, { before, nodes, elements, rows, nodeIds }: ZoneDifference): Adjacency {
    const formerIds = elements.former(rows).flatMap((cell) => before.elements.row(cell));
    const ids = [...formerIds, ...rows.flatMap((cell) => zone.elements.row(cell)), ...nodeIds];
    const later = new Adjacency(zone, this.incidence.movedTo(zone, nodes, elements, rows, ids));
    // A node that comes or goes may change which vertex of a side is the lowest.
    const cells = [...new Set([...rows, ...nodeIds.flatMap((id) => [...later.cellsAt(id)])])];
    if (!this.links || cells.length > MAX_PATCHED) return later;
    later.isComplete = this.isComplete && later.stride === this.stride;
    later.unpairedSides = elements.entries(this.unpaired(), this.stride, later.stride);
    later.links = this.movedLinks(this.links, elements, later);
    later.rematch(cells, formerIds);
    return later;
  }

  /** Does now what the first edit would have to. */
  prepareForEdits(): void {
    this.incidence.prepare();
  }

  release(): void {
    releaseColumns(this.links);
  }

  /** Unless all sides are matched, only the unpaired ones are kept. */
  private movedLinks(links: Int32Array, splice: Splice, later: Adjacency): Int32Array {
    const { stride } = this;
    const entryNow = (entry: number) => splice.entryNow(entry, stride, later.stride);
    // A link to a cell that has gone is set anew when the sides at its nodes are matched.
    const linkNow = (link: number) =>
      link > 0 ? link + 4 * (entryNow(entryOf(link)) - entryOf(link)) : link;
    if (later.isComplete) {
      const all = splice.column(links, this.zone.elements.count, stride);
      const [first, growth] = [4 * (splice.moved * stride + 1), 4 * splice.growth * stride];
      for (let entry = 0; growth !== 0 && entry < all.length; entry++)
        if (all[entry] >= first) all[entry] += growth;
      return all;
    }
    const some = newColumn(Int32Array, later.zone.elements.count * later.stride);
    const unpaired = this.unpaired();
    for (let i = 0; i < unpaired.length; i++) {
      const entry = entryNow(unpaired[i]);
      if (entry >= 0) some[entry] = linkNow(links[unpaired[i]]);
    }
    return some;
  }

  /** Called by the element table after a row was replaced. */
  followRow(cell: number, oldRow: readonly number[]): void {
    if (!this.isCurrent) return;
    this.incidence.followRow(cell, oldRow);
    this.rematch([cell], oldRow);
  }

  private rematch(cells: readonly number[], formerIds: readonly number[]): void {
    const { links, stride, incidence, unpairedSides } = this;
    if (!links) return;
    this.askedCount = 0;
    for (const cell of cells) links.fill(ABSENT, cell * stride, (cell + 1) * stride);
    const touched = new Set(cells);
    for (const id of new Set([...formerIds, ...cells.flatMap((cell) => this.zone.elements.row(cell))])) {
      if (id === OMITTED) continue;
      this.matcher.matchAt(incidence.vertexOf(id), links);
      for (const cell of this.cellsAt(id)) touched.add(cell);
    }
    if (!unpairedSides) return;
    const patched = new Int32Array(unpairedSides.length + touched.size * stride);
    let [read, count] = [0, 0];
    for (const cell of Int32Array.from(touched).sort()) {
      const [first, end] = [cell * stride, (cell + 1) * stride];
      for (; read < unpairedSides.length && unpairedSides[read] < end; read++)
        if (unpairedSides[read] < first) patched[count++] = unpairedSides[read];
      for (let entry = first; entry < end; entry++) if (isUnpaired(links[entry])) patched[count++] = entry;
    }
    patched.set(unpairedSides.subarray(read), count);
    this.unpairedSides = patched.subarray(0, count + unpairedSides.length - read);
  }

  private linkOf(cell: number, side: number): number {
    return (this.links ?? this.allLinks())[cell * this.stride + side];
  }

  /** The same, but never UNMATCHED. */
  private matchedLinkOf(cell: number, side: number): number {
    const link = this.linkOf(cell, side);
    if (link !== UNMATCHED) return link;
    const vertex = this.sides.lowestOf(cell, side);
    if (vertex < 0) return ABSENT;
    if (++this.askedCount <= MAX_SHARE_ASKED * this.zone.elements.count)
      this.matcher.matchAt(vertex, this.allLinks());
    else {
      releaseColumns(this.links);
      this.links = this.matcher.matchAll();
      this.isComplete = true;
    }
    return this.linkOf(cell, side);
  }

  private allLinks(wantsEdges = false): Int32Array {
    if (this.links) return this.links;
    const found = this.matcher.matchUnpaired(wantsEdges);
    this.unpairedSides = found?.unpaired;
    this.isComplete = !found;
    return (this.links = found?.links ?? this.matcher.matchAll());
  }
}

function entryOf(link: number): number {
  return (link >> 2) - 1;
}
