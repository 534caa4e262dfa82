/** Finds the sides that have the same corners, and links them in rings. */
import type { CellSides, SidePlan } from './cell-sides';
import { grown, inBatches, newColumn } from './columns';
import { forEachBatch } from './row-batches';
import { siftSides } from './side-sieve';

/** The side has not been matched. If the element has it at all, just one other does, and walks it the other way. */
export const UNMATCHED = 0;
/** No other element has the side. */
export const FREE = -1;
/** The element has no such side: its row is broken, or the side has collapsed. */
export const ABSENT = -2;
/** Any other link is the next side in the ring of those that match, plus one, above these two flags. */
export const WALKED_ALIKE = 1;
export const CROWDED = 2;

/** Fields of a side that has been met: its key of three vertices, then the ends of its ring so far. */
const LOW = 0;
const HIGH = 1;
const OPPOSITE = 2;
const FIRST = 3;
const LAST = 4;
/** The round of matching that wrote the fields. Older ones count as empty, so the table is never cleared. */
const ROUND = 5;
const FIELDS = 6;

/** Matches sides at their lowest vertex, where there are only a few, so that no table of all faces is needed. */
export class SideMatcher {
  private met = new Int32Array(256 * FIELDS);
  private mask = 0;
  private round = 0;

  constructor(private readonly sides: CellSides) {}

  /** The links of all sides. */
  matchAll(): Int32Array {
    const { zone, stride } = this.sides;
    const links = new Int32Array(zone.elements.count * stride).fill(ABSENT);
    this.matchVisits(new Visits(this.sides), links);
    return links;
  }

  /** The links of at least those sides that are not simply paired, and their entries, ascending. It may add all edges. */
  matchUnpaired(wantsEdges: boolean): { links: Int32Array; unpaired: Int32Array } | undefined {
    const { zone, stride } = this.sides;
    const sifted = siftSides(this.sides, wantsEdges);
    if (!sifted) return undefined;
    const { isDoubtful, partners, irregular } = sifted;
    const links = newColumn(Int32Array, zone.elements.count * stride);
    const free = linkPartners(partners, links).sort();
    if (irregular.length === 0 && !isDoubtful.includes(1)) return { links, unpaired: free };
    for (const cell of irregular) links.fill(ABSENT, cell * stride, (cell + 1) * stride);
    const visits = new Visits(this.sides, isDoubtful);
    this.matchVisits(visits, links);
    const others = unpairedIn(links, stride, visits.cells);
    const all = new Int32Array(free.length + others.length);
    all.set(free);
    all.set(others, free.length);
    return { links, unpaired: all.sort().filter((entry, i) => entry !== all[i - 1]) };
  }

  /** Sets the links of all sides whose lowest vertex is this one. */
  matchAt(vertex: number, links: Int32Array): void {
    const cells = this.sides.incidence.cellsOf(vertex);
    this.match(vertex, cells, 0, cells.length, links);
  }

  private matchVisits({ starts, visitors }: Visits, links: Int32Array): void {
    for (let vertex = 0; vertex + 1 < starts.length; vertex++) {
      if (starts[vertex + 1] > starts[vertex])
        this.match(vertex, visitors, starts[vertex], starts[vertex + 1], links);
    }
  }

  private match(vertex: number, cells: Int32Array, from: number, to: number, links: Int32Array): void {
    const { sides } = this;
    const { corners, stride } = sides;
    this.startRound(to - from);
    for (let k = from; k < to; k++) {
      const cell = cells[k];
      const plan = sides.planAt(cell);
      if (plan === undefined) continue;
      const { fans } = plan;
      sides.loadCorners(cell, plan.slots);
      const here =
        isSame(corners[0], vertex) |
        (isSame(corners[1], vertex) << 1) |
        (isSame(corners[2], vertex) << 2) |
        (isSame(corners[3], vertex) << 3);
      if (fans === undefined || here === 0 || (here & (here - 1)) !== 0) {
        this.addSides(plan, vertex, cell * stride, links);
        continue;
      }
      // Tetrahedra come by the million. Their three faces at a corner are read from a table.
      const at = 6 * (31 - Math.clz32(here));
      let previous = corners[fans[at + 4]];
      let side = fans[at + 5];
      for (let i = at; i < at + 6; i += 2) {
        const next = corners[fans[i]];
        if (previous > vertex && next > vertex && previous !== next) {
          const isBackward = (next - previous) >>> 31;
          const swap = (previous ^ next) & -isBackward;
          this.link(previous ^ swap, next ^ swap, -1, 2 * (cell * stride + side) + isBackward, links);
        }
        previous = next;
        side = fans[i + 1];
      }
    }
  }

  /** Makes the table at least twice as large as the number of sides that these cells can have at one vertex. */
  private startRound(cellCount: number): void {
    const size = 1 << (32 - Math.clz32(cellCount * 2 * this.sides.stride));
    if (size * FIELDS > this.met.length) this.met = new Int32Array(size * FIELDS);
    this.mask = size - 1;
    this.round++;
  }

  private addSides(
    { slots, masks, cycles }: SidePlan,
    vertex: number,
    firstEntry: number,
    links: Int32Array,
  ): void {
    const { corners } = this.sides;
    let here = 0;
    let lower = 0;
    for (let corner = 0; corner < slots.length; corner++) {
      lower |= ((corners[corner] - vertex) >>> 31) << corner;
      here |= isSame(corners[corner], vertex) << corner;
    }
    for (let side = 0; side < masks.length; side++) {
      if ((masks[side] & lower) === 0 && (masks[side] & here) !== 0)
        this.addSide(cycles[side], vertex, firstEntry + side, links);
    }
  }

  /** Walks round the side from the vertex. A collapsed quadrilateral gets the key of its triangle. */
  private addSide(cycle: Int32Array, vertex: number, entry: number, links: Int32Array): void {
    const { corners } = this.sides;
    const { length } = cycle;
    let at = 0;
    while (corners[cycle[at]] !== vertex) at++;
    if (length === 2) {
      const other = corners[cycle[1 - at]];
      if (other !== vertex) this.link(other, -1, -1, 2 * entry + at, links);
      return;
    }
    let next = -1;
    let opposite = -1;
    let previous = -1;
    for (let step = 1; step < length; step++) {
      const other = corners[cycle[at + step < length ? at + step : at + step - length]];
      if (other === vertex || other === next || other === previous) continue;
      if (next < 0) next = other;
      else {
        opposite = previous;
        previous = other;
      }
    }
    if (previous < 0) return;
    if (next < previous) this.link(next, previous, opposite, 2 * entry, links);
    else this.link(previous, next, opposite, 2 * entry + 1, links);
  }

  /** `walk` is twice the side's entry, plus the direction in which it passes its key. */
  private link(low: number, high: number, opposite: number, walk: number, links: Int32Array): void {
    const { met, mask, round } = this;
    let bucket = Math.imul(Math.imul(low, 0x2c1b3c6d) ^ high, 0x9e3779b1) >>> Math.clz32(mask);
    let at = bucket * FIELDS;
    while (met[at + ROUND] === round) {
      if (met[at + LOW] === low && met[at + HIGH] === high && met[at + OPPOSITE] === opposite) {
        const first = met[at + FIRST];
        const last = met[at + LAST];
        const crowded = first === last ? 0 : CROWDED;
        links[first >> 1] |= crowded;
        links[last >> 1] = linkBetween(last, walk) | crowded;
        links[walk >> 1] = linkBetween(walk, first) | crowded;
        met[at + LAST] = walk;
        return;
      }
      bucket = (bucket + 1) & mask;
      at = bucket * FIELDS;
    }
    met[at + LOW] = low;
    met[at + HIGH] = high;
    met[at + OPPOSITE] = opposite;
    met[at + FIRST] = met[at + LAST] = walk;
    met[at + ROUND] = round;
    links[walk >> 1] = FREE;
  }
}

/** The cells by the vertices that are the lowest of one of their sides: all such vertices, or only the chosen ones. */
class Visits {
  /** Vertex `v` has `visitors` from `starts[v]` up to `starts[v + 1]`, ascending. */
  starts: Uint32Array;
  readonly visitors: Int32Array;
  /** Those that visit any vertex, ascending. */
  readonly cells: Int32Array;
  /** For each of `cells`, a bit for each corner at which it does. */
  private readonly lowest: Uint8Array;
  private count = 0;

  constructor(
    private readonly sides: CellSides,
    private readonly isChosen?: Uint8Array,
  ) {
    const { count } = sides.zone.elements;
    this.starts = new Uint32Array(sides.incidence.vertexCount + 1);
    this.cells = new Int32Array(count);
    this.lowest = new Uint8Array(count);
    forEachBatch(sides.zone, (first, end, width, nodes) => {
      const plan = sides.planAt(first);
      for (let row = 0; plan !== undefined && row < end - first; row++) {
        if (isChosen !== undefined)
          row = (nextChosen(nodes, row * width, (end - first) * width, isChosen) / width) | 0;
        if (row < end - first) this.countVisits(first + row, plan);
      }
    });
    const { starts } = this;
    for (let vertex = 1; vertex < starts.length; vertex++) starts[vertex] += starts[vertex - 1];
    this.cells = this.cells.subarray(0, this.count);
    this.visitors = new Int32Array(starts[starts.length - 1]);
    inBatches(this.count, (first, end) => this.listVisits(this.count - end, this.count - first));
  }

  private countVisits(cell: number, plan: SidePlan): void {
    const { sides, isChosen } = this;
    const { corners } = sides;
    sides.loadCorners(cell, plan.slots);
    let chosen = 0;
    let bits = (plan.fans !== undefined && lowestTwo(corners)) || lowestOfSides(corners, plan.cycles);
    for (; bits !== 0; bits &= bits - 1) {
      const vertex = corners[31 - Math.clz32(bits & -bits)];
      if (isChosen !== undefined && vertex < isChosen.length && isChosen[vertex] === 0) continue;
      if (vertex + 1 >= this.starts.length) this.starts = grown(this.starts, vertex + 2);
      this.starts[vertex]++;
      chosen |= bits & -bits;
    }
    if (chosen === 0) return;
    this.cells[this.count] = cell;
    this.lowest[this.count++] = chosen;
  }

  /** Filling from the back leaves each list ascending, and turns its end into its start. */
  private listVisits(first: number, end: number): void {
    const { sides, starts, visitors, cells, lowest } = this;
    const { corners } = sides;
    for (let i = end - 1; i >= first; i--) {
      const plan = sides.planAt(cells[i]);
      if (plan !== undefined) sides.loadCorners(cells[i], plan.slots);
      for (let bits = lowest[i]; bits !== 0; bits &= bits - 1)
        visitors[--starts[corners[31 - Math.clz32(bits & -bits)]]] = cells[i];
    }
  }
}

/** Gives the entries that have no partner. */
function linkPartners(partners: Int32Array, links: Int32Array): Int32Array {
  const free = new Int32Array(partners.length / 2);
  let count = 0;
  for (let i = 0; i < partners.length; i += 2) {
    links[partners[i]] = partners[i + 1] < 0 ? FREE : linkBetween(1, 2 * partners[i + 1]);
    if (partners[i + 1] < 0) free[count++] = partners[i];
  }
  return free.subarray(0, count);
}

/** An undefined id counts as chosen. */
function nextChosen(nodes: Int32Array, at: number, end: number, isChosen: Uint8Array): number {
  for (; at < end; at++) if (nodes[at] < 0 || isChosen[nodes[at]] === 1) break;
  return at;
}

/** A bit for each corner that is the lowest of a side. Of corners that have one vertex, only the first gets it. */
function lowestOfSides(corners: Int32Array, cycles: readonly Int32Array[]): number {
  let bits = 0;
  for (let side = 0; side < cycles.length; side++) {
    const cycle = cycles[side];
    let vertex = corners[cycle[0]];
    for (let i = 1; i < cycle.length; i++) vertex = Math.min(vertex, corners[cycle[i]]);
    let corner = 0;
    while (corners[corner] !== vertex) corner++;
    if (vertex >= 0) bits |= 1 << corner;
  }
  return bits;
}

/** The same for a tetrahedron, or 0 unless it has four different vertices. */
function lowestTwo(corners: Int32Array): number {
  const a = corners[0];
  const b = corners[1];
  const c = corners[2];
  const d = corners[3];
  if ((a | b | c | d) < 0 || a === b || a === c || a === d || b === c || b === d || c === d) return 0;
  // Sign bits in place of branches, which the processor could not predict here.
  const ab = (a - b) >>> 31;
  const ac = (a - c) >>> 31;
  const ad = (a - d) >>> 31;
  const bc = (b - c) >>> 31;
  const bd = (b - d) >>> 31;
  const cd = (c - d) >>> 31;
  // Each sum is the number of higher corners.
  return (
    ((ab + ac + ad) >> 1) |
    ((1 - ab + bc + bd) & 2) |
    (((2 - ac - bc + cd) & 2) << 1) |
    (((3 - ad - bd - cd) & 2) << 2)
  );
}

function isSame(a: number, b: number): number {
  return Math.clz32(a ^ b) >> 5;
}

function linkBetween(from: number, to: number): number {
  return (((to >> 1) + 1) << 2) | (~(from ^ to) & WALKED_ALIKE);
}

export function isUnpaired(link: number): boolean {
  return link !== ABSENT && (link & (WALKED_ALIKE | CROWDED)) !== 0;
}

/** Among the sides of some cells, which ascend, or of all. */
export function unpairedIn(links: Int32Array, stride: number, cells?: Int32Array): Int32Array {
  let found = new Int32Array(1024);
  let count = 0;
  for (let i = 0, end = cells?.length ?? links.length / stride; i < end; i++) {
    if (count + stride > found.length) found = grown(found, 0);
    const first = stride * (cells ? cells[i] : i);
    for (let entry = first; entry < first + stride; entry++)
      if (isUnpaired(links[entry])) found[count++] = entry;
  }
  return found.subarray(0, count);
}
