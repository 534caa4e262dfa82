/** One cell where it lies in space, and whether another cuts into it. This runs for every cell on a mesh's skin. */
import type { ElementType } from '../elements/element-type';
import { cross, dot, squaredDistance } from './linear-algebra';
import { perType } from './per-type';

/** Cells cut through each other if they overlap in every direction by this share of the thinner one's extent. */
export const MIN_RELATIVE_OVERLAP = 0.1;
/** Two sheets lie in one plane if they leave it by at most this share of their shortest edge. */
const MAX_RELATIVE_GAP = 1e-3;

/** An edge or face, in slots. An end of a line counts as one too. */
export interface SideOutline {
  readonly corners: Int32Array;
  /** For each of its edges, the node half way along it, or -1. */
  readonly middles: Int32Array;
}

/** A type's topology in flat arrays of slots. Sides are numbered as in the adjacency. */
export interface Outline {
  readonly dimension: number;
  readonly nodeCount: number;
  readonly corners: Int32Array;
  /** Two for each edge. */
  readonly edges: Int32Array;
  /** Four for each face; a triangle repeats its first corner. */
  readonly faces: Int32Array;
  readonly sides: readonly SideOutline[];
  /** For each slot, a bit for each side that it lies on. */
  readonly sidesAt: Uint8Array;
  /** Three for each node inside an edge: itself, and the edge's ends. */
  readonly edgeNodes: Int32Array;
}

export const outlineOf = perType((type: ElementType): Outline => {
  const { shape, cornerSlots, roles, nodeCount } = type;
  const slotsOf = (cycle: readonly number[]) => cycle.map((corner) => cornerSlots[corner]);
  const cycles = [[], [[0], [1]], shape.edges, shape.faces][shape.dimension].map(slotsOf);
  const middleOf = (from: number, to: number) =>
    roles.findIndex(
      ({ kind, corners, weights }) =>
        kind === 'mid-edge' &&
        corners.includes(from) &&
        corners.includes(to) &&
        Math.abs(weights[0] - 0.5) < 1e-9,
    );
  return {
    dimension: shape.dimension,
    nodeCount,
    corners: Int32Array.from(cornerSlots),
    edges: Int32Array.from(shape.edges.flatMap(slotsOf)),
    faces: Int32Array.from(shape.faces.flatMap((face) => slotsOf([...face, face[0]].slice(0, 4)))),
    sides: cycles.map((cycle) => ({
      corners: Int32Array.from(cycle),
      middles: Int32Array.from(cycle.length > 2 ? cycle : cycle.slice(1), (_, i) =>
        middleOf(cycle[i], cycle[(i + 1) % cycle.length]),
      ),
    })),
    sidesAt: Uint8Array.from(roles, ({ corners }) =>
      cycles.reduce(
        (bits, cycle, side) => (corners.every((c) => cycle.includes(c)) ? bits | (1 << side) : bits),
        0,
      ),
    ),
    edgeNodes: Int32Array.from(
      roles.flatMap(({ kind, corners }, slot) => (kind === 'mid-edge' ? [slot, ...corners] : [])),
    ),
  };
});

/** Two vectors and their product. */
const vectors = new Float64Array(12);
const [FIRST, SECOND, AXIS, NORMAL] = [0, 3, 6, 9];

/** A buffer that holds one cell after another. */
export class PlacedCell {
  outline!: Outline;
  /** The index of the node in each slot, or -1 where it is omitted. */
  readonly nodes: Int32Array;
  /** Of the edges that have a length. */
  shortestEdge = 0;
  /** How far its edges bow out from the straight ones. */
  bow = 0;

  constructor(
    /** Of all nodes. */
    readonly xyz: Float64Array,
    maxNodeCount: number,
  ) {
    this.nodes = new Int32Array(maxNodeCount);
  }

  /** Sets `shortestEdge` and `bow` from the nodes. */
  measure(): void {
    const { xyz, nodes } = this;
    const { edges, edgeNodes } = this.outline;
    let shortest = Infinity;
    for (let i = 0; i < edges.length; i += 2) {
      const squared = squaredDistance(xyz, 3 * nodes[edges[i]], xyz, 3 * nodes[edges[i + 1]]);
      if (squared > 0 && squared < shortest) shortest = squared;
    }
    let bow = 0;
    for (let i = 0; i < edgeNodes.length; i += 3) {
      if (nodes[edgeNodes[i]] < 0) continue;
      this.store(FIRST, edgeNodes[i + 1], edgeNodes[i]);
      this.store(SECOND, edgeNodes[i + 1], edgeNodes[i + 2]);
      cross(vectors, FIRST, SECOND, vectors, AXIS);
      const squared = dot(vectors, AXIS, vectors, AXIS) / dot(vectors, SECOND, vectors, SECOND);
      if (squared > bow) bow = squared;
    }
    this.shortestEdge = shortest === Infinity ? 0 : Math.sqrt(shortest);
    this.bow = Math.sqrt(bow);
  }

  /** Writes the box around its nodes, widened on every side. */
  writeBox(boxes: Float64Array, at: number, margin: number): void {
    const { xyz, nodes } = this;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let slot = 0; slot < this.outline.nodeCount; slot++) {
        if (nodes[slot] < 0) continue;
        const value = xyz[3 * nodes[slot] + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      boxes[at + axis] = low - margin;
      boxes[at + 3 + axis] = high + margin;
    }
  }

  /**
   * For two solids, or two 2-D cells, which must then lie in one plane. It looks for a direction that parts their
   * corners, and allows for the amount by which curved edges and warped faces leave the hull of those.
   */
  cutsThrough(other: PlacedCell): boolean {
    const bow = this.bow + other.bow;
    if (bow === 0 && isTetrahedron(this) && isTetrahedron(other) && areTetrahedraParted(this, other))
      return false;
    // The line between the centres parts most pairs, and is the cheapest to try.
    if (this.outline.dimension === 3 && this.isPartedAlongCentres(other, bow)) return false;
    if (this.outline.dimension === 2) {
      if (!this.storeNormal(0, NORMAL)) return false;
      if (this.isPartedByEdge(other, bow) || other.isPartedByEdge(this, bow)) return false;
      const gap = MAX_RELATIVE_GAP * Math.min(this.shortestEdge, other.shortestEdge);
      return this.liesInPlaneOf(this, gap) && other.liesInPlaneOf(this, gap);
    }
    if (this.isPartedByFace(other, bow) || other.isPartedByFace(this, bow)) return false;
    const slack = bow + this.warp() + other.warp();
    if (slack > bow && (this.isPartedByFace(other, slack) || other.isPartedByFace(this, slack))) return false;
    const [own, theirs] = [this.outline.edges, other.outline.edges];
    for (let i = 0; i < own.length; i += 2) {
      this.store(FIRST, own[i], own[i + 1]);
      for (let j = 0; j < theirs.length; j += 2) {
        other.store(SECOND, theirs[j], theirs[j + 1]);
        cross(vectors, FIRST, SECOND, vectors, AXIS);
        if (this.isPartedAlongAxis(other, slack)) return false;
      }
    }
    return true;
  }

  private isPartedAlongCentres(other: PlacedCell, slack: number): boolean {
    for (let k = 0; k < 3; k++) vectors[AXIS + k] = other.centre(k) - this.centre(k);
    return this.isPartedAlongAxis(other, slack);
  }

  private centre(axis: number): number {
    const { corners } = this.outline;
    let sum = 0;
    for (let i = 0; i < corners.length; i++) sum += this.xyz[3 * this.nodes[corners[i]] + axis];
    return sum / corners.length;
  }

  private isPartedByFace(other: PlacedCell, slack: number): boolean {
    for (let at = 0; at < this.outline.faces.length; at += 4)
      if (this.storeNormal(at, AXIS) && this.isPartedAlongAxis(other, slack)) return true;
    return false;
  }

  private isPartedByEdge(other: PlacedCell, slack: number): boolean {
    const { edges } = this.outline;
    for (let i = 0; i < edges.length; i += 2) {
      this.store(FIRST, edges[i], edges[i + 1]);
      cross(vectors, FIRST, NORMAL, vectors, AXIS);
      if (this.isPartedAlongAxis(other, slack)) return true;
    }
    return false;
  }

  private isPartedAlongAxis(other: PlacedCell, slack: number): boolean {
    const squared = dot(vectors, AXIS, vectors, AXIS);
    if (squared === 0) return false;
    const origin = 3 * this.nodes[this.outline.corners[0]];
    this.project(AXIS, origin);
    const low = extent[0];
    const high = extent[1];
    other.project(AXIS, origin);
    const depth = Math.min(high - extent[0], extent[1] - low);
    const thinner = Math.min(high - low, extent[1] - extent[0]);
    return depth <= MIN_RELATIVE_OVERLAP * thinner + (slack > 0 ? slack * Math.sqrt(squared) : 0);
  }

  private liesInPlaneOf(sheet: PlacedCell, gap: number): boolean {
    this.project(NORMAL, 3 * sheet.nodes[sheet.outline.corners[0]]);
    return Math.max(-extent[0], extent[1]) <= gap * Math.sqrt(dot(vectors, NORMAL, vectors, NORMAL));
  }

  /** Sets `extent` to the range of its corners along a vector. Working from a node keeps the digits far from the origin. */
  private project(vector: number, origin: number): void {
    const { xyz, nodes } = this;
    const { corners } = this.outline;
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < corners.length; i++) {
      const at = 3 * nodes[corners[i]];
      const along =
        (xyz[at] - xyz[origin]) * vectors[vector] +
        (xyz[at + 1] - xyz[origin + 1]) * vectors[vector + 1] +
        (xyz[at + 2] - xyz[origin + 2]) * vectors[vector + 2];
      if (along < low) low = along;
      if (along > high) high = along;
    }
    extent[0] = low;
    extent[1] = high;
  }

  /** The greatest distance between the two diagonals of a face. */
  private warp(): number {
    const { faces } = this.outline;
    let most = 0;
    for (let at = 0; at < faces.length; at += 4) {
      if (faces[at + 3] === faces[at] || !this.storeNormal(at, AXIS)) continue;
      this.store(FIRST, faces[at], faces[at + 1]);
      most = Math.max(
        most,
        Math.abs(dot(vectors, FIRST, vectors, AXIS)) / Math.sqrt(dot(vectors, AXIS, vectors, AXIS)),
      );
    }
    return most;
  }

  /** From the diagonals, which for a triangle are two of its sides. False if the face has collapsed. */
  private storeNormal(face: number, vector: number): boolean {
    const { faces } = this.outline;
    this.store(FIRST, faces[face], faces[face + 2]);
    this.store(SECOND, faces[face + 1], faces[face + 3]);
    cross(vectors, FIRST, SECOND, vectors, vector);
    return dot(vectors, vector, vectors, vector) > 0;
  }

  private store(vector: number, from: number, to: number): void {
    const { xyz, nodes } = this;
    for (let k = 0; k < 3; k++) vectors[vector + k] = xyz[3 * nodes[to] + k] - xyz[3 * nodes[from] + k];
  }
}

const extent = new Float64Array(2);
/** The corners of two tetrahedra, as seen from the first. */
const pair = new Float64Array(24);

function isTetrahedron({ outline }: PlacedCell): boolean {
  return outline.dimension === 3 && outline.corners.length === 4;
}

/** The first steps of `cutsThrough` without loops over corners: the line between the centres, then each face's normal. */
function areTetrahedraParted(first: PlacedCell, second: PlacedCell): boolean {
  const { xyz } = first;
  const p = pair;
  const origin = 3 * first.nodes[first.outline.corners[0]];
  for (let corner = 0; corner < 8; corner++) {
    const { nodes, outline } = corner < 4 ? first : second;
    const from = 3 * nodes[outline.corners[corner & 3]];
    p[3 * corner] = xyz[from] - xyz[origin];
    p[3 * corner + 1] = xyz[from + 1] - xyz[origin + 1];
    p[3 * corner + 2] = xyz[from + 2] - xyz[origin + 2];
  }
  let x = p[12] + p[15] + p[18] + p[21] - p[3] - p[6] - p[9];
  let y = p[13] + p[16] + p[19] + p[22] - p[4] - p[7] - p[10];
  let z = p[14] + p[17] + p[20] + p[23] - p[5] - p[8] - p[11];
  for (let face = 0; ; face++) {
    const b = p[3] * x + p[4] * y + p[5] * z;
    const c = p[6] * x + p[7] * y + p[8] * z;
    const d = p[9] * x + p[10] * y + p[11] * z;
    const e = p[12] * x + p[13] * y + p[14] * z;
    const f = p[15] * x + p[16] * y + p[17] * z;
    const g = p[18] * x + p[19] * y + p[20] * z;
    const h = p[21] * x + p[22] * y + p[23] * z;
    const ownLow = lesser(lesser(0, b), lesser(c, d));
    const ownHigh = greater(greater(0, b), greater(c, d));
    const low = lesser(lesser(e, f), lesser(g, h));
    const high = greater(greater(e, f), greater(g, h));
    if (lesser(ownHigh - low, high - ownLow) < MIN_RELATIVE_OVERLAP * lesser(ownHigh - ownLow, high - low))
      return true;
    if (face === 8) return false;
    const o = 3 * face;
    const u = 3 * ((face & 4) | ((face + 1) & 3));
    const v = 3 * ((face & 4) | ((face + 2) & 3));
    x = (p[u + 1] - p[o + 1]) * (p[v + 2] - p[o + 2]) - (p[u + 2] - p[o + 2]) * (p[v + 1] - p[o + 1]);
    y = (p[u + 2] - p[o + 2]) * (p[v] - p[o]) - (p[u] - p[o]) * (p[v + 2] - p[o + 2]);
    z = (p[u] - p[o]) * (p[v + 1] - p[o + 1]) - (p[u + 1] - p[o + 1]) * (p[v] - p[o]);
  }
}

/** These take no branch, unlike `Math.min` and `Math.max`. */
function lesser(a: number, b: number): number {
  return (a + b - Math.abs(a - b)) / 2;
}

function greater(a: number, b: number): number {
  return (a + b + Math.abs(a - b)) / 2;
}
